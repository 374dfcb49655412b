import { compareText } from "../tags";
import { addTo, countUp } from "./spelling";
import type { Group, Prediction } from "./types";
import type { Thesaurus } from "./vocabulary";

/** One resource, as far as one tag is concerned. */
export interface Named {
  /** Each key element as its words. */
  readonly names: readonly (readonly string[])[];
  /** Canonical. Absent if the resource lacks the tag. */
  readonly value?: string;
}

export interface PredictionOptions {
  readonly groups: readonly Group[];
  readonly thesaurus: Thesaurus;
  readonly environments: boolean;
  /** Whether a fragment that does not spell the value may predict it, as `jenkins` does a team. */
  readonly anyFragment: boolean;
}

const BREAK = "[^a-z0-9]";
const LONGEST_FRAGMENT = 3;
const MOST_RULES = 100;
/** A fragment that spells the value needs less proof than one that merely goes with it. */
const PROOF = {
  spelt: { support: 3, confidence: 0.98 },
  other: { support: 20, confidence: 0.995 },
};
/** Names hold thousands of fragments, so some would go with a common value by luck. */
const LUCK = 1e-6;
/** The share of a rule's writes that may go to resources whose names also point elsewhere. */
const CONTESTED = 0.01;
const STAGES = "prod dev stg sbx test preprod nonprod qa uat demo dr".split(" ");
const NEGATION = /^(non?|not|pre|post|ex|un|anti|fake|mock)$/;
const NO_ANSWER = /^(unknown|none|n\/?a|tbd|todo|null|default|other|true|false|yes|no|on|off)$/i;

export function nameWords(name: string): string[] {
  return name.toLowerCase().match(/[a-z0-9]+/g) ?? [];
}

/** Matches whole words only: `prod` is in `web-prod-1`, but not in `preprod` or `products`. */
export function patternOf(fragment: string): string {
  return `(.*${BREAK})?${fragment.replaceAll("-", `${BREAK}+`)}(${BREAK}.*)?`;
}

/** The reverse of `patternOf`, for a pattern of that form. */
export function fragmentOf(pattern: string): string | undefined {
  const fragment = /\)\?(.+)\(/.exec(pattern)?.[1]?.replaceAll(`${BREAK}+`, "-") ?? "";
  return /^[a-z0-9-]+$/.test(fragment) && patternOf(fragment) === pattern ? fragment : undefined;
}

/** The fewest fragments that fill the tag where it is missing, and those too risky to use. */
export function predict(
  resources: readonly Named[],
  options: PredictionOptions,
): { accepted: Prediction[]; risky: { prediction: Prediction; reason: string }[] } {
  const spelt = spellingsOf(options);
  const fragmentsOf = fragmentFinder(spelt, options.anyFragment);
  const lacking = new Map<string, Named[]>();
  for (const resource of resources.filter(({ value }) => value === undefined)) {
    for (const fragment of fragmentsOf(resource)) addTo(lacking, fragment, resource);
  }
  const candidates = candidatesOf(resources, lacking, fragmentsOf, spelt);
  const claims = new Map([
    ...candidates.map((one) => [one.fragment, one.value] as const),
    ...spelt,
  ]);

  const accepted: Prediction[] = [];
  const risky: { prediction: Prediction; reason: string }[] = [];
  const filled = new Set<Named>();
  for (const prediction of candidates) {
    const { fragment, value } = prediction;
    const targets = lacking.get(fragment) ?? [];
    if (accepted.length === MOST_RULES || targets.every((target) => filled.has(target))) continue;
    const negated = targets.filter((target) => negates(target, fragment));
    const contested = targets.filter((target) =>
      [...fragmentsOf(target)].some(
        (other) =>
          (claims.get(other) ?? value) !== value && !`-${fragment}-`.includes(`-${other}-`),
      ),
    );
    if (negated.length === 0 && contested.length <= targets.length * CONTESTED) {
      accepted.push(prediction);
      for (const target of targets) filled.add(target);
    } else if (spelt.has(fragment)) {
      const names = (negated.length > 0 ? negated : contested).flatMap((target) => target.names);
      const example = names
        .map((words) => words.join("-"))
        .filter((name) => name.includes(fragment))
        .sort(compareText)[0];
      risky.push({ prediction, reason: `it would also match "${example ?? fragment}"` });
    }
  }
  return { accepted, risky };
}

/** The value that each fragment spells. A usual environment that no tag names spells itself. */
function spellingsOf({ groups, thesaurus, environments }: PredictionOptions): Map<string, string> {
  const spelt = new Map<string, string>();
  for (const group of groups) {
    for (const { text } of [group, ...group.variants]) {
      const words = nameWords(text);
      const forms = [words.join("-"), words.join(""), ...(thesaurus.get(words.join("")) ?? [])];
      for (const form of forms) if (!spelt.has(form)) spelt.set(form, group.text);
    }
  }
  if (environments) {
    for (const form of STAGES.flatMap((stage) => thesaurus.get(stage) ?? [stage])) {
      if (!spelt.has(form)) spelt.set(form, form);
    }
  }
  return spelt;
}

function fragmentFinder(
  spelt: ReadonlyMap<string, string>,
  anyFragment: boolean,
): (resource: Named) => Set<string> {
  const openers = new Set([...spelt.keys()].map((fragment) => fragment.split("-")[0]));
  return ({ names }) => {
    const fragments = new Set<string>();
    for (const words of names) {
      words.forEach((word, start) => {
        if (anyFragment && /^[a-z]{3,}$/.test(word)) fragments.add(word);
        if (!openers.has(word)) return;
        for (let length = 1; length <= LONGEST_FRAGMENT; length++) {
          const fragment = words.slice(start, start + length).join("-");
          if (spelt.has(fragment)) fragments.add(fragment);
        }
      });
    }
    return fragments;
  };
}

/** Fragments that are reliable among the resources that have the tag, the best first. */
function candidatesOf(
  resources: readonly Named[],
  lacking: ReadonlyMap<string, readonly Named[]>,
  fragmentsOf: (resource: Named) => Set<string>,
  spelt: ReadonlyMap<string, string>,
): Prediction[] {
  const totals = new Map<string, number>();
  const seen = new Map<string, Map<string, number>>();
  let tagged = 0;
  for (const resource of resources) {
    if (resource.value === undefined) continue;
    tagged++;
    countUp(totals, resource.value);
    for (const fragment of fragmentsOf(resource)) {
      if (!lacking.has(fragment)) continue;
      const values = seen.get(fragment) ?? new Map<string, number>();
      seen.set(fragment, values);
      countUp(values, resource.value);
    }
  }

  const candidates = [...seen].flatMap(([fragment, values]): Prediction[] => {
    const [value, support] = [...values].reduce((a, b) => (b[1] > a[1] ? b : a));
    const confidence = support / [...values.values()].reduce((a, b) => a + b);
    const fills = lacking.get(fragment)?.length ?? 0;
    const proof = spelt.has(fragment) ? PROOF.spelt : PROOF.other;
    const plausible = spelt.has(fragment)
      ? spelt.get(fragment) === value && /[a-z].|.[a-z]|\d{4}/.test(fragment)
      : fills <= support && ((totals.get(value) ?? 0) / tagged) ** support < LUCK;
    const proven = support >= proof.support && confidence >= proof.confidence;
    return plausible && proven && !NO_ANSWER.test(value)
      ? [{ fragment, value, support, confidence, fills }]
      : [];
  });
  return candidates.sort(
    (a, b) =>
      Number(spelt.has(b.fragment)) - Number(spelt.has(a.fragment)) ||
      b.support - a.support ||
      compareText(a.fragment, b.fragment),
  );
}

/** As `non-prod` does `prod`. RE2 cannot look behind, so the pattern would match it. */
function negates({ names }: Named, fragment: string): boolean {
  const first = fragment.split("-")[0];
  return names.some((words) =>
    words.some((word, at) => word === first && NEGATION.test(words[at - 1] ?? "")),
  );
}
