import { remembered } from "../lists";
import type { Subject } from "../rules/types";
import { compareText } from "../tags";
import { addTo, countUp } from "./spelling";
import type { Group, Prediction } from "./types";
import { COMMONPLACE, isKnownWord, STAGES, type Thesaurus } from "./vocabulary";

/** What a resource is called, each name as its words. */
export interface Names {
  readonly keyElements: readonly (readonly string[])[];
  /** Empty without that tag. */
  readonly nameTag: readonly string[];
  /** Both. */
  readonly all: readonly (readonly string[])[];
}

/** One resource, as far as one tag is concerned. */
export interface Named {
  readonly names: Names;
  /** Canonical. Absent if the resource lacks the tag. */
  readonly value?: string;
  /** What it would take from its parent, if no name rule came first. */
  readonly inherited?: string;
}

export interface Predictions {
  readonly accepted: Prediction[];
  readonly risky: { rule: Prediction; reason: string }[];
}

type Candidate = Omit<Prediction, "section">;

export const NAME_TAG = "Name";

export interface PredictionOptions {
  readonly groups: readonly Group[];
  readonly thesaurus: Thesaurus;
  readonly environments: boolean;
  /** Whether a fragment that does not spell the value may predict it, as `jenkins` does a team. */
  readonly anyFragment: boolean;
}

const NONE = [] as const;
const BREAK = "[^a-z0-9]";
const LONGEST_FRAGMENT = 3;
const MOST_RULES = 100;
/** Names are searched for this many of a tag's most used values. */
const MOST_VALUES = 5000;
/** A fragment that spells the value needs less proof than one that merely goes with it. */
const PROOF = {
  spelt: { support: 3, confidence: 0.98 },
  other: { support: 20, confidence: 0.995 },
};
/** How many resources a value that is an ordinary word may fill for each that supports it. */
const ORDINARY_REACH = 3;
/** Names hold thousands of fragments, so some would go with a common value by luck. */
const LUCK = 1e-6;
/** The share of a rule's writes that may go to resources whose names also point elsewhere. */
const CONTESTED = 0.01;
/** Environments that are as often what a resource does. */
const ALSO_NOUNS = /integration|acceptance|performance|live|preview|training/;
const NEGATION = /^(non?|not|pre|post|ex|un|anti|fake|mock)$/;
const NO_ANSWER = /^(unknown|none|n\/?a|tbd|todo|null|default|other|true|false|yes|no|on|off)$/i;

export function namesOf({ keyElements: elements, tags }: Subject): Names {
  const keyElements = elements.map(nameWords);
  const name = tags.get(NAME_TAG);
  const known = name === undefined ? [] : keyElements[elements.indexOf(name)];
  const nameTag = known ?? nameWords(name ?? "");
  return { keyElements, nameTag, all: known ? keyElements : [...keyElements, nameTag] };
}

function nameWords(name: string): string[] {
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
export function predict(resources: readonly Named[], options: PredictionOptions): Predictions {
  const spelt = spellingsOf(options);
  const fragmentsIn = fragmentFinder(spelt.keys(), options.anyFragment ? isTelling : undefined);
  const lacking = new Map<string, Named[]>();
  for (const resource of resources.filter(({ value }) => value === undefined)) {
    for (const fragment of fragmentsIn(resource.names.all)) addTo(lacking, fragment, resource);
  }
  const writable = new Set(options.groups.map(({ text }) => text));
  const candidates = candidatesOf(resources, lacking, spelt, options.environments).filter(
    ({ value }) => writable.has(value),
  );
  const claims = new Map([
    ...candidates.map((one) => [one.fragment, one.value] as const),
    ...spelt,
  ]);

  const found: Predictions = { accepted: [], risky: [] };
  const filled = new Set(resources.filter(({ inherited }) => inherited !== undefined));
  for (const candidate of candidates) {
    const { fragment, value } = candidate;
    const targets = lacking.get(fragment) ?? [];
    const open = targets.filter((target) => !filled.has(target));
    if (found.accepted.length >= MOST_RULES || open.length === 0) continue;
    const rivalsIn = ({ names }: Named): string[] =>
      fragmentsIn(names.all).filter(
        (other) => (claims.get(other) ?? value) !== value && !contains(fragment, other),
      );
    const contested = targets.filter(
      (target) => (target.inherited ?? value) !== value || rivalsIn(target).length > 0,
    );
    const misread = [
      ...targets.filter((target) => negates(target, fragment)),
      ...contested.filter((target) => rivalsIn(target).some((other) => contains(other, fragment))),
    ];
    const rules = rulesFor(candidate, open);
    if (misread.length === 0 && contested.length <= targets.length * CONTESTED) {
      found.accepted.push(...rules);
      for (const target of open) filled.add(target);
    } else if (spelt.has(fragment) && rules[0]) {
      const example = (misread.length > 0 ? misread : contested)
        .flatMap(({ names }) => names.all.map((words) => words.join("-")))
        .filter((name) => name.includes(fragment))
        .sort(compareText)[0];
      const rule = { ...rules[0], fills: open.length };
      found.risky.push({ rule, reason: `it would also match "${example ?? fragment}"` });
    }
  }
  return found;
}

/** One rule if it reaches all the targets. Otherwise both, of which the one on `Name` runs first. */
function rulesFor(candidate: Candidate, targets: readonly Named[]): Prediction[] {
  const holds = (words: readonly string[]): boolean =>
    contains(words.join("-"), candidate.fragment);
  const needsName = targets.some(({ names }) => !names.keyElements.some(holds));
  const byName = needsName ? targets.filter(({ names }) => holds(names.nameTag)).length : 0;
  return [
    { section: "keys", ...candidate, fills: targets.length - byName } as const,
    { section: "tags", ...candidate, fills: byName } as const,
  ].filter(({ fills }) => fills > 0);
}

function contains(fragment: string, part: string): boolean {
  return `-${fragment}-`.includes(`-${part}-`);
}

function isTelling(word: string): boolean {
  return /^[a-z]{3,}$/.test(word) && !isOrdinary(word);
}

/** What anyone may put in a name, such as `report`, `lambda` or `prod`. */
function isOrdinary(word: string): boolean {
  return COMMONPLACE.has(word) || isKnownWord(word);
}

/** The value that each fragment spells. A usual environment that no tag names spells itself. */
function spellingsOf({ groups, thesaurus, environments }: PredictionOptions): Map<string, string> {
  const spelt = new Map<string, string>();
  for (const group of groups.slice(0, MOST_VALUES)) {
    for (const { text } of [group, ...group.variants]) {
      const words = nameWords(text);
      const forms = [words.join("-"), words.join(""), ...(thesaurus.get(words.join("")) ?? [])];
      for (const form of forms) if (!spelt.has(form)) spelt.set(form, group.text);
    }
  }
  if (environments) {
    const usual = [...STAGES].filter((stage) => !ALSO_NOUNS.test(stage));
    for (const form of usual.flatMap((stage) => thesaurus.get(stage) ?? [stage])) {
      if (!spelt.has(form)) spelt.set(form, form);
    }
  }
  return spelt;
}

/** Finds the `fragments` in names, and any other word that `isTelling`. */
function fragmentFinder(
  fragments: Iterable<string>,
  isTelling?: (word: string) => boolean,
): (names: Names["all"]) => string[] {
  const byFirstWord = new Map<string, { fragment: string; words: string[] }[]>();
  for (const fragment of fragments) {
    const words = fragment.split("-");
    if (words.length <= LONGEST_FRAGMENT) addTo(byFirstWord, words[0] ?? "", { fragment, words });
  }
  return (names) => {
    const found: string[] = [];
    for (const name of names) {
      for (let start = 0; start < name.length; start++) {
        const word = name[start] ?? "";
        if (isTelling?.(word) && !found.includes(word)) found.push(word);
        for (const { fragment, words } of byFirstWord.get(word) ?? NONE) {
          const isThere =
            words.length === 1 || words.every((part, at) => name[start + at] === part);
          if (isThere && !found.includes(fragment)) found.push(fragment);
        }
      }
    }
    return found;
  };
}

/** Fragments that are reliable among the resources that have the tag, the best first. */
function candidatesOf(
  resources: readonly Named[],
  lacking: ReadonlyMap<string, readonly Named[]>,
  spelt: ReadonlyMap<string, string>,
  environments: boolean,
): Candidate[] {
  const fragmentsIn = fragmentFinder(lacking.keys());
  const totals = new Map<string, number>();
  const seen = new Map<string, Map<string, number>>();
  let tagged = 0;
  for (const resource of resources) {
    if (resource.value === undefined) continue;
    tagged++;
    countUp(totals, resource.value);
    for (const fragment of fragmentsIn(resource.names.all)) {
      countUp(
        remembered(seen, fragment, () => new Map<string, number>()),
        resource.value,
      );
    }
  }

  const candidates = [...seen].flatMap(([fragment, values]): Candidate[] => {
    const [value, support] = [...values].reduce((a, b) => (b[1] > a[1] ? b : a));
    const confidence = support / [...values.values()].reduce((a, b) => a + b);
    const fills = lacking.get(fragment)?.length ?? 0;
    // A team called `data` has no claim on every `user-data` bucket.
    const isWeak = !spelt.has(fragment) || (!environments && COMMONPLACE.has(fragment));
    const proof = isWeak ? PROOF.other : PROOF.spelt;
    const plausible = spelt.has(fragment)
      ? spelt.get(fragment) === value && /[a-z].|.[a-z]|\d{4}/.test(fragment)
      : ((totals.get(value) ?? 0) / tagged) ** support < LUCK;
    const reach = isWeak ? 1 : !environments && isOrdinary(fragment) ? ORDINARY_REACH : Infinity;
    const proven =
      support >= proof.support && confidence >= proof.confidence && fills <= support * reach;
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
  return names.all.some((words) =>
    words.some((word, at) => word === first && NEGATION.test(words[at - 1] ?? "")),
  );
}
