import { kindNamed } from "../kinds";
import { type Link, type Names, parentIdsAmong, parentTypeOf, STACK } from "../kinds/links/link";
import { groupBy, remembered } from "../lists";
import { follows, inheritRulesOf, nearnessOf } from "../plan/subject";
import { nameOf, placeOf } from "../resources";
import type { Rules } from "../rules/types";
import type { FoundResource, Inventory } from "../scan/inventory";

const FROM_ANY = [{ from: ["any"] }];

/**
 * Gives the nearest parents from which a resource would inherit a tag: by the mapping's `inherit`
 * rules for that tag or, if it has none, by `from: any`. It looks only at what the scan read anyway,
 * and gives no stack.
 */
export function ownersIn(
  inventory: Inventory,
  rules: Rules,
): (resource: FoundResource, key: string) => FoundResource[] {
  const byName = new Map(
    [...inventory.parents, ...inventory.resources].map((it) => [nameOf(it), it]),
  );
  const byPlace = new Map(groupBy(byName.values(), placeOf).map((all) => [placeOf(all[0]), all]));
  const finders = new Map<Link, Map<string, Names>>();

  function parentsBy(link: Link, child: FoundResource): FoundResource[] {
    const place = { kind: link.parent, region: child.region };
    const idsOf = remembered(
      remembered(finders, link, () => new Map<string, Names>()),
      child.region,
      () => parentIdsAmong(link, byPlace.get(placeOf(place)) ?? []),
    );
    return idsOf(child).flatMap((id) => byName.get(nameOf({ ...place, id })) ?? []);
  }

  return (resource, key) => {
    const isInherited = rules.mapping.inherit.some(({ name }) => name === key);
    const own = inheritRulesOf(rules, resource).filter(({ name }) => name === key);
    const links = kindNamed(resource.kind).links?.filter(({ parent }) => parent !== STACK) ?? [];
    for (const rule of isInherited ? own : FROM_ANY) {
      const followed = links.filter((link) => follows(rule, parentTypeOf(link, resource)));
      for (const equals of groupBy(followed, ({ parent }) => nearnessOf(rule, parent))) {
        const parents = new Set(equals.flatMap((link) => parentsBy(link, resource)));
        if (parents.size > 0) return [...parents];
      }
    }
    return [];
  };
}
