import { quotePattern } from "../mapping/pattern";
import type { Mapping } from "../mapping/types";
import { compileRules } from "../rules";
import type { Change } from "../rules/types";
import type { Settled } from "./existing";
import { patternOf } from "./predictions";
import type { Addition, Group, PlacedAddition, Suggestion, Withheld } from "./types";

/**
 * Adds to a mapping whatever leaves its decisions about these resources as they are. Coming last
 * is not enough for that: `copy_tags` runs before `keys`, and one key element before the next.
 */
export function extendSafely(
  existing: Mapping,
  wanted: readonly Addition[],
  resources: readonly Settled[],
): Pick<Suggestion, "mapping" | "additions" | "withheld"> {
  const decided = resources.filter((resource) => resource.decided.length > 0);
  const withheld: Withheld[] = [];
  for (let kept = wanted; ;) {
    const { mapping, additions } = extend(existing, kept);
    const culprits = culpritsIn(mapping, additions, decided);
    if (culprits.size === 0) return { mapping, additions, withheld };
    kept = additions.filter((addition) => !culprits.has(addition));
    const reason = "it would overrule a rule that the mapping already has";
    for (const addition of additions)
      if (culprits.has(addition)) withheld.push({ addition, reason });
  }
}

function extend(
  existing: Mapping,
  wanted: readonly Addition[],
): Pick<Suggestion, "mapping" | "additions"> {
  const copies = [...existing.copy_tags];
  const keys = [...existing.keys];
  const sanity = existing.sanity.map((entry) => ({ ...entry, remap: [...entry.remap] }));

  const place = (addition: Addition): PlacedAddition["path"] => {
    const { key } = addition;
    if (addition.section === "keys") {
      const destination = [{ name: key, value: addition.value }];
      return ["keys", keys.push({ pattern: patternOf(addition.fragment), destination }) - 1];
    }
    if (addition.section === "copy_tags") {
      return ["copy_tags", copies.push({ sources: patternsOf(addition), destination: key }) - 1];
    }
    const entry = sanity.find(({ tag_name }) => tag_name === key) ?? { tag_name: key, remap: [] };
    if (!sanity.includes(entry)) sanity.push(entry);
    const known = entry.remap.findIndex(({ value }) => value === addition.text);
    const at = known >= 0 ? known : entry.remap.length;
    const patterns = [...(entry.remap[at]?.patterns ?? []), ...patternsOf(addition)];
    entry.remap[at] = { value: addition.text, patterns };
    return ["sanity", sanity.indexOf(entry), "remap", at];
  };

  const additions = wanted.map((addition) => ({ ...addition, path: place(addition) }));
  return { mapping: { ...existing, copy_tags: copies, keys, sanity }, additions };
}

/** Patterns ignore case, so one serves `Prod` and `PROD`. */
function patternsOf({ variants }: Group): string[] {
  const patterns = new Map<string, string>();
  for (const { text } of variants) {
    if (!patterns.has(text.toLowerCase())) patterns.set(text.toLowerCase(), quotePattern(text));
  }
  return [...patterns.values()];
}

function culpritsIn(
  mapping: Mapping,
  additions: readonly PlacedAddition[],
  resources: readonly Settled[],
): Set<PlacedAddition> {
  const rules = compileRules(mapping);
  const behind = (change: Change): PlacedAddition[] =>
    additions.filter((addition) =>
      addition.section === "sanity"
        ? addition.key === change.key &&
          addition.text === change.newValue &&
          (change.respelt !== undefined || change.rule.startsWith("sanity"))
        : change.rule === `${addition.section}[${String(addition.path[1])}]`,
    );

  const culprits = new Set<PlacedAddition>();
  for (const { subject, decided } of resources) {
    const { changes } = rules.evaluate(subject);
    for (const before of decided) {
      const after = changes.find(({ key }) => key === before.key);
      if (after?.newValue === before.newValue) continue;
      // The rule still decides, and only the misspelling that it copies is mended.
      if (after?.rule === before.rule && after.respelt?.from === before.newValue) continue;
      // The cause may be indirect: an added value can set off one of the existing `tags` rules.
      const suspects = [
        after ? behind(after) : [],
        additions.filter(({ key }) => !after && key === before.key),
        changes.flatMap(behind),
        additions,
      ];
      for (const suspect of suspects.find((some) => some.length > 0) ?? []) culprits.add(suspect);
    }
  }
  return culprits;
}
