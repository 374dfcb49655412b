import type { Change, Rules } from "../rules/types";
import type { TagCondition, TagSelection } from "../sources/selections";
import { matchesGlob, type Tags } from "../tags";
import { withChanges } from "./changes";

/** By key, why an overwrite or a removal must wait: it would end the resource's backups. */
export function endsSelection(
  selections: readonly TagSelection[],
  { arn, region }: { readonly arn: string; readonly region: string },
  tags: Tags,
  changes: readonly Change[],
  rules: Pick<Rules, "insists">,
): Map<string, string> {
  const reasons = new Map<string, string>();
  const matches = (pattern: string): boolean => matchesGlob(pattern, arn);
  const current = selections.filter(
    (it) =>
      it.region === region &&
      it.arns.some(matches) &&
      !it.notArns.some(matches) &&
      selects(it, tags),
  );
  // Holding one change back can make another matter, so this repeats until none does.
  for (let held = -1; held !== reasons.size;) {
    held = reasons.size;
    const going = changes.filter(({ key }) => !reasons.has(key));
    const after = withChanges(tags, going);
    for (const selection of current.filter((it) => !selects(it, after))) {
      for (const condition of [...selection.anyOf, ...selection.allOf]) {
        const change = going.find(
          ({ key, oldValue }) => key === condition.key && oldValue !== null,
        );
        if (!change || rules.insists(change) || !holds(condition, tags) || holds(condition, after))
          continue;
        const advice = `Change that first, or give ${change.rule} insist: true`;
        reasons.set(change.key, `${selection.name} chooses the resource by this tag. ${advice}`);
      }
    }
  }
  return reasons;
}

function selects({ anyOf, allOf }: TagSelection, tags: Tags): boolean {
  const isMet = (condition: TagCondition): boolean => holds(condition, tags);
  return allOf.every(isMet) && (anyOf.length === 0 || anyOf.some(isMet));
}

function holds({ key, value, like, negated = false }: TagCondition, tags: Tags): boolean {
  const actual = tags.get(key);
  return (
    negated !== (actual !== undefined && (like ? matchesGlob(value, actual) : actual === value))
  );
}
