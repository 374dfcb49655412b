import { rethrowStop } from "../aws/calls/aws-error";
import type { Connection } from "../aws/calls/connection";
import { throwIfStopped } from "../aws/calls/context";
import { withScope } from "../aws/calls/scope";
import { selectRegions, type RegionChoice } from "../aws/identity/regions";
import { TagPolicyError } from "../errors";
import { selectKinds } from "../kinds";
import { compareRefs, type Readings } from "../resources";
import { compareText } from "../tags";
import { distinct, shortened } from "../words";
import type { FoundResource, Inventory, ScanNeeds, Unread } from "./inventory";
import type { Listing, ScannedResource } from "./listing";
import { noticesOf } from "./notices";
import { ProgressMeter, type RunControl } from "./progress";
import { Scanner, UNKNOWN_REGION } from "./scanner";
import type { Wanted } from "./wanted";

export interface Selection {
  readonly kinds?: readonly string[] | "all";
  readonly regions?: RegionChoice;
  /** Just these are read, all directly. Each is of one of the `kinds`. */
  readonly only?: readonly Wanted[];
}

/** Lists the selected resources and reads their tags. */
export function scan(
  connection: Connection,
  { only, ...selection }: Selection,
  needs: ScanNeeds,
  control?: RunControl,
): Promise<{ inventory: Inventory; readings: Readings }> {
  return withScope(connection, control, async (home) => {
    const kinds = selectKinds(selection.kinds);
    const regions = await selectRegions(home, selection.regions);
    const meter = new ProgressMeter("scan", control?.onProgress);
    const scanner = new Scanner(home, kinds, regions, needs, meter);
    const listings = await (only ? scanner.readOnly(only) : scanner.readAll());
    throwIfStopped(home.context);
    const found = eachOnce(listings).filter((it) => !it.gone);
    const parents = scanner.parents().sort(compareRefs);
    const needed = listings.filter(({ kind, region }) => !needs.ignoresKind(kind.name, region));
    // Without a rule that follows them, parents are read only as a best effort.
    const unread = unreadOf(needed, needs.follows ? [...found, ...parents] : found);
    if (!only) checkSomethingWasRead(listings, found, unread);
    const inventory = {
      accountId: home.accountId,
      kinds: kinds.map(({ name }) => name),
      regions: only ? regionsSearched(listings, regions) : regions,
      resources: found,
      parents,
      unread,
      notices: await noticesOf(connection, listings, found, !only),
    };
    return { inventory, readings: readingsOf(listings) };
  }).catch(rethrowStop("The scan is unfinished; nothing was written."));
}

function regionsSearched(listings: readonly Listing[], fallback: string[]): string[] {
  const regions = listings.flatMap(({ kind, region, resources }) =>
    kind.reach === "regional" || (kind.reach === "account" && resources.size > 0) ? [region] : [],
  );
  const known = distinct(regions).filter((region) => region !== UNKNOWN_REGION);
  return known.length > 0 ? known.sort(compareText) : fallback;
}

function readingsOf(listings: readonly Listing[]): Readings {
  const all = listings.flatMap(({ readings }) => [...readings]);
  return new Map(all.flatMap(([{ arn, tags }, reading]) => (tags ? [[arn, reading]] : [])));
}

/** Indexed kinds can overlap each other. An exclusion under any of their names holds. */
function eachOnce(listings: readonly Listing[]): ScannedResource[] {
  const owners = new Map<string, ScannedResource>();
  for (const { resources } of listings.filter(({ kind }) => kind.indexOnly)) {
    for (const it of resources.values()) if (!owners.get(it.arn)?.excluded) owners.set(it.arn, it);
  }
  return listings.flatMap(({ kind, resources }) =>
    [...resources.values()].filter((it) => !kind.indexOnly || owners.get(it.arn) === it),
  );
}

function unreadOf(listings: readonly Listing[], resources: readonly FoundResource[]): Unread[] {
  const lists = listings.flatMap(({ kind, region, incomplete }) =>
    incomplete === undefined ? [] : [{ kind: kind.name, region, reason: incomplete }],
  );
  // A parent without an ARN only stands in for what a failed list may have missed.
  const singles = resources.flatMap(({ kind, region, id, arn, unread, excluded }) =>
    unread === undefined || excluded ? [] : [{ kind, region, ...(arn && { id }), reason: unread }],
  );
  const byText = new Map([...lists, ...singles].map((it) => [JSON.stringify(it), it]));
  return [...byText.values()].sort(compareRefs);
}

/** Some lists come back empty when denied, so a few that "succeed" prove nothing. */
function checkSomethingWasRead(
  listings: readonly Listing[],
  resources: readonly FoundResource[],
  unread: readonly Unread[],
): void {
  if (resources.some(({ tags }) => tags)) return;
  const lists = listings.filter(
    ({ region, notOffered }) => region !== UNKNOWN_REGION && !notOffered,
  );
  const mostListsFailed = unread.length * 2 > lists.length;
  if (!mostListsFailed && !unread.some(({ id }) => id !== undefined)) return;
  const reasons = [...new Set(unread.map(({ reason }) => reason))];
  throw new TagPolicyError(
    "nothing-read",
    [
      "Nothing could be read. Check the regions, and compare the role's policy with " +
        '"tag-policy iam-policy --access read".',
      ...shortened(reasons, 3).map((reason) => `- ${reason}`),
    ].join("\n"),
  );
}
