import { kindNamed, KINDS } from "../kinds";
import { limitsOn, screenChanges } from "../plan/screen";
import { neededParents, subjectOf } from "../plan/subject";
import type { Rules } from "../rules/types";
import type { FoundResource, ScanNeeds } from "../scan/inventory";

/** Tells the scan, which knows nothing of rules, what to skip, to fetch and to confirm. */
export function needsOf(rules: Rules): ScanNeeds {
  return {
    ignoresKind: (kind, region) => rules.excludesKind(kind, region),
    skips: (resource) => isExcluded(rules, resource),
    parentsOf: (resource) => neededParents(rules, resource),
    wouldChange(resource, findParent) {
      const subject = subjectOf(rules, resource, findParent);
      if (!subject) return false;
      const { changes } = rules.evaluate(subject);
      if (changes.length === 0 || rules.excludes(subject)) return false;
      const limits = limitsOn(kindNamed(resource.kind), rules.sources.policy);
      return screenChanges(limits, subject.tags, changes, resource).allowed.length > 0;
    },
  };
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
