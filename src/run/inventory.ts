import type { Connection } from "../aws/calls/connection";
import { kindNamed, selectKinds } from "../kinds";
import { type ParentType, STACK } from "../kinds/links/link";
import { remembered } from "../lists";
import type { Mapping } from "../mapping/types";
import { scanNotices } from "../plan";
import { matchCosts } from "../plan/spend-matching";
import { parentsIn, subjectOf } from "../plan/subject";
import { placeOf, targetOf, type Target } from "../resources";
import type { Sources, Subject } from "../rules/types";
import { scan, type Selection } from "../scan";
import type { FoundResource, Inventory, ParentRef, ScanNeeds } from "../scan/inventory";
import type { RunControl } from "../scan/progress";
import { EMPTY_MAPPING } from "../suggest/existing";
import type { AccountResources } from "../suggest/summary";
import type { Resource } from "../suggest/types";
import { distinct } from "../words";
import { scanAccounts, type Scanned, type ScanRequest, type Turn } from "./organization/scan";
import { selectByArn } from "./resources";
import { needsOf } from "./scan-needs";
import { type KnownSources, rulesFor, scanWithRules } from "./sources";

/** The resources that could be read, as the rules see them. */
export interface Subjects extends Pick<Inventory, "unread" | "notices"> {
  readonly resources: (Subject & Target & { readonly region: string })[];
  /** What the mapping draws on. */
  readonly sources: Sources;
}

export interface InventoryRequest extends ScanRequest {
  /** Saves the calls for parents, which only `suggest` needs. */
  readonly skipParents?: boolean;
}

type AccountRequest = Omit<InventoryRequest, "costs"> & Pick<Turn, "costs" | "known">;

/** All that `inventory` and `suggest` read in one account. */
export interface ScannedAccount extends AccountResources, Pick<Subjects, "notices" | "sources"> {
  /** Those of kinds that were not asked for. */
  readonly parents: readonly Resource[];
  /** The kinds of parent that could not be read. `unread` has only kinds that were asked for. */
  readonly unreadParents: readonly string[];
}

/** Of a kind that was not asked for and takes a call for each resource's tags. */
const MOST_SAMPLED_PARENTS = 200;

/** Scans the connection's account or, with `organization`, each chosen account. */
export function takeInventories(
  caller: Connection,
  request: InventoryRequest,
  control?: RunControl,
): Promise<Scanned<ScannedAccount>> {
  return scanAccounts(caller, request, control, ({ connection, costs, known, control: own }) =>
    takeInventory(connection, { ...request, costs, known }, own),
  );
}

/**
 * Every resource that the mapping does not exclude, with its tags, its parents and its cost.
 * Creators are not looked up.
 */
export async function takeInventory(
  connection: Connection,
  { kinds, regions, mapping = EMPTY_MAPPING, costs, known, skipParents }: AccountRequest,
  control?: RunControl,
): Promise<ScannedAccount> {
  const { rules, notices } = await rulesFor(connection, mapping, control, known);
  const needs = skipParents ? needsOf(rules) : withEveryParent(needsOf(rules), kinds);
  const { inventory } = await scan(connection, { kinds, regions }, needs, control);

  const all = [...inventory.parents, ...inventory.resources];
  const findParent = parentsIn({ ...inventory, parents: all });
  const costOf = costs && matchCosts(inventory.resources, costs, inventory.accountId).matched;
  const withFamily = (found: FoundResource): Resource[] => {
    const subject = subjectOf(rules, found, findParent);
    const family = found.parents?.length ? { found, findParent } : undefined;
    return subject
      ? [{ ...subject, family, sources: rules.sources, cost: costOf?.get(found) }]
      : [];
  };
  return {
    ...inventory,
    resources: inventory.resources.flatMap(withFamily).filter((it) => !rules.excludes(it)),
    parents: inventory.parents
      .filter((it) => !inventory.kinds.includes(it.kind))
      .flatMap(withFamily),
    unreadParents: distinct(
      inventory.parents.flatMap((it) => (it.unread && !it.excluded ? it.kind : [])),
    ),
    unread: inventory.unread.filter(({ kind }) => inventory.kinds.includes(kind)),
    sources: rules.sources,
    notices: [...notices, ...scanNotices(inventory)],
  };
}

/** Also reads the parents that `inherit` would follow, with `from: any` or without `from`. */
function withEveryParent(needs: ScanNeeds, kinds: Selection["kinds"]): ScanNeeds {
  const scanned = new Set(selectKinds(kinds).map(({ name }) => name));
  const sampled = new Map<string, Set<string>>();
  const isOfUse = ({ any, optIn }: ParentType): boolean => any === true || !optIn;
  const isWanted = ({ kind, id }: ParentRef, region: string): boolean => {
    // An empty id stands for parents that could not be listed.
    if (kind === STACK || id === "") return true;
    if (scanned.has(kind)) return false;
    if (kindNamed(kind).listsTags) return true;
    const ids = remembered(sampled, placeOf({ kind, region }), () => new Set<string>());
    if (ids.size < MOST_SAMPLED_PARENTS) ids.add(id);
    return ids.has(id);
  };
  const isRead = (child: FoundResource): boolean => (child.tags ?? child.managedTags) !== undefined;
  return {
    ...needs,
    inheritsKey: undefined,
    follows: (child, type, ...rest) =>
      (isRead(child) && isOfUse(type)) || needs.follows?.(child, type, ...rest) === true,
    parentsOf: (child) => [
      ...needs.parentsOf(child),
      ...(child.parents ?? []).filter(
        (ref) => isRead(child) && isOfUse(ref) && isWanted(ref, child.region),
      ),
    ],
  };
}

/** The resources with this ARN or id, read directly. An ARN itself says where to look. */
export async function findResources(
  connection: Connection,
  options: Selection & {
    readonly mapping: Mapping;
    readonly arnOrId: string;
    readonly known?: KnownSources;
  },
  control?: RunControl,
): Promise<Subjects> {
  const { arnOrId: name, kinds, regions } = options;
  const { selection } = name.startsWith("arn:")
    ? selectByArn(connection, [name], { regions })
    : {
        selection: {
          kinds,
          regions,
          only: selectKinds(kinds).map((it) => ({ kind: it.name, name })),
        },
      };
  // Asking about a resource by name is a reason to read it, excluded or not.
  const skips = (): boolean => false;
  const { rules, inventory } = await scanWithRules(
    connection,
    options.mapping,
    { ...selection, skips, known: options.known },
    control,
  );
  const findParent = parentsIn(inventory);
  const resources = inventory.resources.flatMap((found) => {
    const subject = subjectOf(rules, found, findParent);
    return subject ? [{ ...subject, ...targetOf(found), region: found.region }] : [];
  });
  return {
    resources,
    sources: rules.sources,
    unread: inventory.unread,
    notices: inventory.notices,
  };
}
