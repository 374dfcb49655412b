import { compileRules } from "../../src/rules";
import { suggestMapping } from "../../src/suggest";
import { generateAccount, type Fact, type Generated, type Vocabulary } from "./generate";

const SIZES = [200, 1000, 4000];

export class Score {
  readonly rows = new Map<string, { good: number; all: number }>();
  readonly mistakes: string[] = [];

  add(names: string[], good: boolean) {
    for (const name of names) {
      const row = this.rows.get(name) ?? { good: 0, all: 0 };
      this.rows.set(name, { good: row.good + Number(good), all: row.all + 1 });
    }
  }

  share(name: string) {
    const { good, all } = this.rows.get(name) ?? { good: 0, all: 0 };
    return good / all;
  }
}

/** Suggests a mapping for three accounts of each vocabulary, and judges all that it would write. */
export function scoreVocabularies(vocabularies: Record<string, Vocabulary>, seed: number) {
  const score = new Score();
  for (const vocabulary of Object.values(vocabularies)) {
    for (const size of SIZES) scoreAccount(generateAccount(vocabulary, size, seed++), score);
  }
  return score;
}

export function scoreAccount(
  account: Generated[],
  score: Score,
  mapping = suggestMapping(account).mapping,
) {
  const rules = compileRules(mapping);
  const facts = account.flatMap((resource) => resource.facts);
  const usualValues = usualValuesOf(facts);
  const size = `in accounts of ${account.length}`;

  for (const resource of account) {
    const after = new Map(resource.tags);
    for (const { key, oldValue, newValue, rule, source } of rules.evaluate(resource).changes) {
      after.set(key, newValue ?? "");
      const fact = resource.facts.find(({ tag }) => tag.names[0] === key);
      // Copying a misspelt value to the right name mends nothing, but says nothing new either.
      const copied = oldValue === null && newValue === fact?.written?.value;
      const right = !!fact && (copied || newValue === usualValues.get(identify(fact)));
      score.add(["right", `right: ${rule.replace(/\[.*/, "")}`, `right ${size}`], right);
      if (!right) {
        const from = oldValue ?? source;
        score.mistakes.push(`${key}: ${from} -> ${newValue} by ${rule}; truly ${fact?.meaning}`);
      }
    }
    for (const fact of resource.facts) {
      const [key, usual] = [fact.tag.names[0], usualValues.get(identify(fact))];
      const { written } = fact;
      if (!written?.flaw || (written.key === key && written.value === usual)) continue;
      score.add(["mended", `mended: ${written.flaw}`, `mended ${size}`], after.get(key) === usual);
    }
  }
}

const identify = ({ tag, meaning }: Fact) => `${tag.names[0]}=${meaning}`;

/** The spelling that each meaning should end up with: the most used that is no typo. */
function usualValuesOf(facts: Fact[]) {
  const counts = new Map<string, Map<string, number>>();
  for (const fact of facts) {
    const spellings = counts.get(identify(fact)) ?? new Map([[fact.meaning, 0]]);
    counts.set(identify(fact), spellings);
    const { value, flaw } = fact.written ?? {};
    if (value && flaw !== "typo") spellings.set(value, (spellings.get(value) ?? 0) + 1);
  }
  return new Map(
    [...counts].map(([id, spellings]) => [id, [...spellings].sort((a, b) => b[1] - a[1])[0][0]]),
  );
}
