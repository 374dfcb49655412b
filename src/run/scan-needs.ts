import { kindNamed, KINDS } from "../kinds";
import { STACK_ACTIONS } from "../kinds/links/cloudformation";
import { parentTypeOf, STACK } from "../kinds/links/link";
import type { Kind } from "../kinds/machinery/kind";
import { appliesTo } from "../mapping/overlap";
import { limitsOn, screenChanges } from "../plan/screen";
import { follows, neededParents, needsParents, subjectOf, type Writable } from "../plan/subject";
import type { InheritingRule, Rules } from "../rules/types";
import type { FoundResource, ScanNeeds } from "../scan/inventory";
import { distinct } from "../words";
import { isDescribedFor, needsDescription } from "./born-tagged";

/** Tells the scan, which knows nothing of rules, what to skip, to fetch and to confirm. */
export function needsOf(rules: Rules): ScanNeeds {
  const writable: Writable = (resource, tags, changes) => {
    const limits = limitsOn(kindNamed(resource.kind), rules.sources.policy);
    return screenChanges(limits, tags, changes, resource).allowed;
  };
  return {
    ignoresKind: (kind, region) => rules.excludesKind(kind, region),
    skips: (resource) => isExcluded(rules, resource),
    parentsOf: (resource) => neededParents(rules, resource),
    ...(rules.mapping.inherit.length > 0 && {
      follows: (...asked) => needsParents(rules, ...asked),
      inheritsKey: (key) => rules.managedTags.includes(key),
      describes: (resource) => needsDescription(rules, resource),
    }),
    wouldChange(resource, findParent) {
      const subject = subjectOf(rules, resource, findParent, writable);
      if (!subject) return false;
      const { changes } = rules.evaluate(subject);
      if (changes.length === 0 || rules.excludes(subject)) return false;
      return writable(resource, subject.tags, changes).length > 0;
    },
  };
}

/**
 * What a scan of these kinds may read: they and their ancestors, and the further IAM actions that
 * the links between them take under these `inherit` rules.
 */
export function readsWithParents(
  managed: readonly Kind[],
  inherit: readonly Pick<InheritingRule, "from" | "kinds">[],
): { kinds: Kind[]; actions: string[] } {
  const rulesOf = (kind: string): typeof inherit =>
    inherit.filter(({ kinds }) => appliesTo({ kinds }, { kind }));
  const kinds = new Set(managed);
  const actions: string[] = [];
  const describe = (kind: Kind): void => void actions.push(...(kind.furtherFacts?.actions ?? []));
  // The loop also reaches the kinds that it adds.
  for (const kind of kinds) {
    if (isDescribedFor(kind.name, rulesOf)) describe(kind);
    for (const link of kind.links ?? []) {
      if (!rulesOf(kind.name).some((rule) => follows(rule, parentTypeOf(link)))) continue;
      if (link.parent === STACK) actions.push(...STACK_ACTIONS);
      else kinds.add(kindNamed(link.parent));
      if (link.describes) describe(link.describes === "child" ? kind : kindNamed(link.parent));
    }
  }
  return { kinds: [...kinds], actions: distinct(actions) };
}

/** An exclusion written for a resource's own kind or name holds when an indexed kind finds it. */
function isExcluded(rules: Rules, resource: FoundResource): boolean {
  const kind = kindNamed(resource.kind);
  if (!kind.indexOnly) return rules.excludesId(kind.name, resource.id, resource.region);
  const { arn, region, keyElements } = resource;
  const tags = new Map(resource.tags);
  const kinds = [kind, ...KINDS.filter(({ arnPattern }) => arnPattern.test(arn))];
  // Which part of the ARN is the id differs by kind.
  const ids = [resource.id, ...keyElements.flatMap((name) => [name, ...name.split(/[/:]/)])];
  return kinds.some(({ name }) =>
    ids.some((id) => rules.excludes({ kind: name, region, id, keyElements, tags })),
  );
}
