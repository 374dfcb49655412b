import { hasFault } from "../../aws/aws-error";
import { throwIfStopped, withContext } from "../../aws/context";
import { selectKinds } from "../../aws/kinds";
import type { Target } from "../../aws/kinds/kind";
import { selectRegions, type RegionChoice } from "../../aws/regions";
import type { Session } from "../../aws/session";
import { TagPolicyError } from "../../errors";
import type { Rules } from "../../rules/types";
import { ProgressMeter } from "../progress";
import { compareRefs } from "../refs";
import type { RunControl, Unread } from "../types";
import { Scanner, UNKNOWN_REGION } from "./scanner";
import type { Seen, Shelf } from "./shelf";

export interface Selection {
  readonly kinds?: readonly string[] | "all";
  readonly regions?: RegionChoice;
}

export interface Scan {
  readonly kinds: string[];
  readonly regions: string[];
  /** Each once, sorted, without those that are gone. */
  readonly resources: readonly { readonly shelf: Shelf; readonly seen: Seen }[];
  readonly unread: Unread[];
  readonly scanner: Scanner;
}

/** Lists and reads. With `only`, just those resources are read, all directly, and returned. */
export function scan(
  session: Session,
  rules: Rules,
  selection: Selection,
  control: RunControl | undefined,
  only?: (target: Target) => boolean,
): Promise<Scan> {
  return withContext(control, async (context) => {
    const kinds = selectKinds(selection.kinds);
    const regions = await selectRegions(session.scope(context, session.region), selection.regions);
    const meter = new ProgressMeter("scan", control?.onProgress);
    const scanner = new Scanner(session, context, rules, kinds, meter, only);
    const shelves = await Promise.all(
      scanner.list(regions).map(async (listed) => {
        const shelf = await listed;
        const chosen = only && [...shelf.resources.values()].filter(only);
        await (chosen ? scanner.readExactly(shelf, chosen) : scanner.read(shelf));
        return shelf;
      }),
    );
    throwIfStopped(context);
    const resources = eachOnce(shelves).filter(({ seen }) => !seen.gone && (only?.(seen) ?? true));
    const unread = unreadOf(shelves, resources);
    if (!only) checkSomethingWasRead(shelves, resources, unread);
    return { kinds: kinds.map(({ name }) => name), regions, resources, unread, scanner };
  }).catch((error: unknown) => {
    if (!hasFault(error, "stopped")) throw error;
    throw new TagPolicyError(
      "stopped",
      `${error.message} The scan is unfinished; nothing was written.`,
    );
  });
}

/** Indexed kinds can overlap each other. An exclusion under any of their names holds. */
function eachOnce(shelves: readonly Shelf[]): Scan["resources"] {
  const all = shelves.flatMap((shelf) =>
    Array.from(shelf.resources.values(), (seen) => ({ shelf, seen })),
  );
  const owners = new Map<string, Seen>();
  for (const { shelf, seen } of all) {
    if (shelf.kind.indexOnly && !owners.get(seen.arn)?.excluded) owners.set(seen.arn, seen);
  }
  return all.filter(({ shelf, seen }) => !shelf.kind.indexOnly || owners.get(seen.arn) === seen);
}

function unreadOf(shelves: readonly Shelf[], resources: Scan["resources"]): Unread[] {
  const lists = shelves.flatMap(({ kind, region, incomplete }) =>
    incomplete === undefined ? [] : [{ kind: kind.name, region, reason: incomplete }],
  );
  const singles = resources.flatMap(({ shelf, seen: { id, unread, excluded } }) =>
    unread === undefined || excluded
      ? []
      : [{ kind: shelf.kind.name, region: shelf.region, id, reason: unread }],
  );
  return [...lists, ...singles].sort(compareRefs);
}

/** Some lists come back empty when denied, so a few that "succeed" prove nothing. */
function checkSomethingWasRead(
  shelves: readonly Shelf[],
  resources: Scan["resources"],
  unread: readonly Unread[],
): void {
  if (resources.some(({ seen }) => seen.tags)) return;
  const lists = shelves.filter(({ region }) => region !== UNKNOWN_REGION);
  const mostListsFailed = unread.length * 2 > lists.length;
  if (!mostListsFailed && !unread.some(({ id }) => id !== undefined)) return;
  const reasons = [...new Set(unread.map(({ reason }) => reason))];
  const more = reasons.length > 3 ? [`and ${String(reasons.length - 3)} more`] : [];
  throw new TagPolicyError(
    "nothing-read",
    [
      "Nothing could be read. Check the regions, and compare the role's policy with " +
        '"tag-policy iam-policy --access read".',
      ...[...reasons.slice(0, 3), ...more].map((reason) => `- ${reason}`),
    ].join("\n"),
  );
}
