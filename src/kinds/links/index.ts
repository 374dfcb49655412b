import type { KindSpec } from "../machinery/kind-spec";
import { type Link, type Names, STACK } from "./link";
import { stackNamesOf } from "./stack-types";
import { LINKS, type LinkSpec, RELEASED_PARENTS, SHARED_KINDS } from "./table";

/** A kind's links in the order in which they count: its own parents, its stack, shared parents. */
export function linksOf<Item>({ name, parents = {}, optInParents }: KindSpec<Item>): Link[] {
  const added = LINKS[name] ?? [];
  const unplaced = Object.keys({ ...parents, ...optInParents })
    .filter((parent) => !added.some((it) => it.parent === parent && !it.childNames))
    .map((parent): LinkSpec => ({ parent }));
  const inStack = stackNamesOf(name);
  const stack: LinkSpec[] = inStack ? [{ parent: STACK, childNames: inStack }] : [];
  const links = [...added, ...unplaced, ...stack].map(({ childNames, ...spec }): Link => {
    const { parent, shared = SHARED_KINDS.has(parent) } = spec;
    if (childNames) {
      const needsAny = RELEASED_PARENTS.has(parent) || undefined;
      return { ...spec, shared, childNames, optIn: true, needsAny };
    }
    const optIn = parent in parents ? undefined : true;
    const declared: Names = ({ parents: listed = [] }) =>
      listed.filter((it) => it.kind === parent && it.optIn === optIn).map(({ id }) => id);
    return { ...spec, shared, childNames: declared, optIn };
  });
  return links.sort((a, b) => Number(a.shared === true) - Number(b.shared === true));
}
