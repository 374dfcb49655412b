import type { Connection } from "../aws/calls/connection";
import { kindNamed, selectKinds } from "../kinds";
import { remembered } from "../lists";
import type { Mapping } from "../mapping/types";
import { parentsIn, subjectOf } from "../plan/subject";
import { placeOf, targetOf, type Target } from "../resources";
import type { Sources, Subject } from "../rules/types";
import { scan, type Selection } from "../scan";
import type { FoundResource, Inventory, ScanNeeds } from "../scan/inventory";
import type { RunControl } from "../scan/progress";
import { EMPTY_MAPPING } from "../suggest/existing";
import type { Resource } from "../suggest/types";
import { selectByArn } from "./resources";
import { needsOf } from "./scan-needs";
import { type KnownSources, rulesFor, scanWithRules } from "./sources";

/** The resources that could be read, as the rules see them. */
export interface Subjects extends Pick<Inventory, "unread" | "notices"> {
  readonly resources: (Subject & Target & { readonly region: string })[];
  /** What the mapping draws on. */
  readonly sources: Sources;
}

export interface ScannedAccount extends Omit<Subjects, "resources"> {
  readonly resources: (Resource & Pick<FoundResource, "arn" | "billedAs">)[];
  /** Those of kinds that were not asked for. */
  readonly parents: Resource[];
}

/** Of a kind that was not asked for and takes a call for each resource's tags. */
const MOST_SAMPLED_PARENTS = 200;

/**
 * Every resource with its tags and its parents, but for those that the mapping excludes. Creators
 * are not looked up.
 */
export async function takeInventory(
  connection: Connection,
  options: Selection & { readonly mapping?: Mapping },
  control?: RunControl,
): Promise<ScannedAccount> {
  const { rules, notices } = await rulesFor(connection, options.mapping ?? EMPTY_MAPPING, control);
  const needs = needsOf(rules);
  const further = parentSampler(options.kinds);
  const parentsOf: ScanNeeds["parentsOf"] = (found) => [
    ...needs.parentsOf(found),
    ...further(found),
  ];
  const { inventory } = await scan(connection, options, { ...needs, parentsOf }, control);

  const all = [...inventory.parents, ...inventory.resources];
  const findParent = parentsIn({ ...inventory, parents: all });
  const withFamily = (found: FoundResource): ScannedAccount["resources"] => {
    const subject = subjectOf(rules, found, findParent);
    const family = found.parents?.length ? { found, findParent } : undefined;
    return subject ? [{ ...subject, arn: found.arn, billedAs: found.billedAs, family }] : [];
  };
  return {
    resources: inventory.resources.flatMap(withFamily).filter((it) => !rules.excludes(it)),
    parents: inventory.parents
      .filter((it) => !inventory.kinds.includes(it.kind))
      .flatMap(withFamily),
    sources: rules.sources,
    unread: inventory.unread,
    notices: [...notices, ...inventory.notices],
  };
}

/** The parents that the scan would not read anyway. */
function parentSampler(kinds: Selection["kinds"]): ScanNeeds["parentsOf"] {
  const scanned = new Set(selectKinds(kinds).map(({ name }) => name));
  const sampled = new Map<string, Set<string>>();
  return (child) =>
    (child.parents ?? []).filter(({ kind, id, optIn }) => {
      if (!child.tags || optIn || scanned.has(kind)) return false;
      if (kindNamed(kind).listsTags) return true;
      const ids = remembered(
        sampled,
        placeOf({ kind, region: child.region }),
        () => new Set<string>(),
      );
      if (ids.size < MOST_SAMPLED_PARENTS) ids.add(id);
      return ids.has(id);
    });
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
