import type { Connection } from "../aws/calls/connection";
import { kindNamed, selectKinds } from "../kinds";
import { remembered } from "../lists";
import { parseMapping } from "../mapping";
import type { Mapping } from "../mapping/types";
import { parentsIn, subjectOf } from "../plan/subject";
import { nameOf, placeOf, targetOf, type Target } from "../resources";
import type { Sources, Subject } from "../rules/types";
import { scan, type Selection } from "../scan";
import type { FoundResource, Inventory, ScanNeeds } from "../scan/inventory";
import type { RunControl } from "../scan/progress";
import type { Resource } from "../suggest/types";
import { selectByArn } from "./resources";
import { needsOf } from "./scan-needs";
import { rulesFor, scanWithRules } from "./sources";

/** The resources that could be read, as the rules see them. */
export interface Subjects extends Pick<Inventory, "unread" | "notices"> {
  readonly resources: (Subject & Target & { readonly region: string })[];
  /** What the mapping draws on. */
  readonly sources: Sources;
}

export interface Families extends Omit<Subjects, "resources"> {
  readonly resources: (Resource & Pick<FoundResource, "arn" | "billedAs">)[];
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
): Promise<Families> {
  const { rules, notices } = await rulesFor(
    connection,
    options.mapping ?? parseMapping({}, { kinds: [] }),
    control,
  );
  const needs = needsOf(rules);
  const further = parentSampler(options.kinds);
  const parentsOf: ScanNeeds["parentsOf"] = (found) => [
    ...needs.parentsOf(found),
    ...further(found),
  ];
  const { inventory } = await scan(connection, options, { ...needs, parentsOf }, control);

  const findParent = parentsIn(inventory);
  const byName = new Map(
    [...inventory.parents, ...inventory.resources].map((it) => [nameOf(it), it]),
  );
  const built = new Map<FoundResource, Families["resources"][number] | undefined>();
  const build = (found: FoundResource): Families["resources"][number] | undefined =>
    remembered(built, found, () => {
      // Ends a circle of parents, should the listings give one.
      built.set(found, undefined);
      const subject = subjectOf(rules, found, findParent);
      const { arn, billedAs, region } = found;
      const parents = usualParentsOf(found).flatMap(
        (ref) => byName.get(nameOf({ ...ref, region })) ?? [],
      );
      return subject && { ...subject, arn, billedAs, parents: parents.map(build) };
    });
  const resources = inventory.resources
    .flatMap((found) => build(found) ?? [])
    .filter((it) => !rules.excludes(it));
  return {
    resources,
    sources: rules.sources,
    unread: inventory.unread,
    notices: [...notices, ...inventory.notices],
  };
}

/** Those that `inherit` follows unasked. */
function usualParentsOf({ parents = [] }: FoundResource): ReturnType<ScanNeeds["parentsOf"]> {
  return parents.filter(({ optIn }) => !optIn);
}

/** The parents that the scan would not read anyway. */
function parentSampler(kinds: Selection["kinds"]): ScanNeeds["parentsOf"] {
  const scanned = new Set(selectKinds(kinds).map(({ name }) => name));
  const sampled = new Map<string, Set<string>>();
  return (child) =>
    (child.tags ? usualParentsOf(child) : []).filter(({ kind, id }) => {
      if (scanned.has(kind)) return false;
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
  options: Selection & { readonly mapping: Mapping; readonly arnOrId: string },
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
    { ...selection, skips },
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
