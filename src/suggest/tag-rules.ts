import type { Existing, Settled } from "./existing";
import { groupSpellings } from "./groups";
import { predict, type Named } from "./predictions";
import { countUp } from "./spelling";
import { meaningOf } from "./tag-names";
import type { Addition, Doubt, Group, Withheld } from "./types";
import { ALLOCATION_TAGS, ENVIRONMENT_WORDS, VALUE_WORDS } from "./vocabulary";

type Resource = Settled & Pick<Named, "names">;

/** A tag on fewer resources than this is one group's habit, not the account's convention. */
const WIDELY_USED = 0.1;
const PEOPLE = /owner|contact|author|creator|manager|maintainer|user|lead|by$/;
/** Values with one spelling are listed so that plans do not report them, but not by the thousand. */
const MOST_PLAIN_VALUES = 200;
/** Keeps a mapping readable, and within the size that the reader accepts. */
const MOST_VALUES = 1000;
/** Beside a value with this many uses, one that is used once may well be a mistake. */
const STRAY_BESIDE = 20;

/** All that the resources suggest for one tag. It is `required` if every resource should have it. */
export function rulesForTag(
  tag: Group,
  resources: readonly Resource[],
  existing: Existing,
  required: boolean,
): { additions: Addition[]; doubts: Doubt[]; withheld: Withheld[] } {
  const key = tag.text;
  const meaning = meaningOf(key);
  const open = valuesUnder(tag, resources, existing.spellerFor(key));

  const counts = new Map<string, number>();
  for (const { value } of open) if (value !== undefined) countUp(counts, value);
  const environments = meaning === "environment";
  const thesaurus = environments ? ENVIRONMENT_WORDS : VALUE_WORDS;
  const { groups, doubts } = groupSpellings(counts, {
    thesaurus,
    pinned: existing.valuesOf(key),
    unambiguous: environments,
    people: PEOPLE.test(meaning),
  });

  const canonical = new Map(
    groups.flatMap((group) => group.variants.map(({ text }) => [text, group.text] as const)),
  );
  const allocation = ALLOCATION_TAGS.has(meaning);
  const tagged = open.filter(({ value }) => value !== undefined).length;
  // A tag such as `backup` is left off on purpose, and filling it in would set something off.
  const expected = allocation && tagged >= open.length * WIDELY_USED;
  const { accepted, risky } = predict(
    expected || required
      ? open.map(({ names, value }) => ({ names, value: value && (canonical.get(value) ?? value) }))
      : [],
    { groups, thesaurus, environments, anyFragment: allocation },
  );

  const sources = new Set(open.map(({ source }) => source));
  const variants = tag.variants.filter(({ text }) => sources.has(text));
  const values = worthListing(groups, doubts, key, existing).map((group): Addition => ({
    section: "sanity",
    key,
    ...group,
  }));
  const [added, refused] = existing.takesSpellings(key) ? [values, []] : [[], values];
  return {
    additions: [
      ...(variants.length > 0 ? [{ section: "copy_tags", key, ...tag, variants } as const] : []),
      ...accepted.map((prediction) => ({ section: "keys", key, ...prediction }) as const),
      ...added,
    ],
    doubts: doubts.map((doubt) => ({ key, ...doubt })),
    withheld: [
      ...risky.map(({ prediction, reason }): Withheld => ({
        addition: { section: "keys", key, ...prediction },
        reason,
      })),
      ...refused.map((addition) => ({
        addition,
        reason: "its sanity entry has kinds or otherwise",
      })),
    ],
  };
}

/** Each resource's value for the tag, but for those where an existing rule guesses one. */
function valuesUnder(
  tag: Group,
  resources: readonly Resource[],
  spell: (value: string) => string,
): (Named & { source?: string })[] {
  const ranks = new Map([tag, ...tag.variants].map(({ text }, rank) => [text, rank]));
  const rankOf = (key = ""): number => ranks.get(key) ?? Infinity;
  return resources
    .filter(({ tags, decided }) => !decided.some(({ key }) => key === tag.text && !tags.has(key)))
    .map(({ tags, names }) => {
      let source: string | undefined;
      for (const key of tags.keys()) if (rankOf(key) < rankOf(source)) source = key;
      return { names, source, value: source && spell(tags.get(source) ?? "") };
    });
}

/** Doubtful values stay out, so that every plan shows them as unmatched until someone decides. */
function worthListing(
  groups: readonly Group[],
  doubts: readonly Doubt[],
  key: string,
  existing: Existing,
): Group[] {
  const doubtful = new Set(doubts.map(({ spelling }) => spelling.text));
  const pinned = existing.valuesOf(key);
  // Whoever wrote an entry has chosen which values to allow.
  const hasEntry = existing.mapping.sanity.some((entry) => entry.tag_name === key);
  const most = groups[0]?.count ?? 0;
  return groups.slice(0, MOST_VALUES).filter(({ text, count, variants }, rank) => {
    if (variants.length > 0) return true;
    const stray = count === 1 && most >= STRAY_BESIDE;
    const plain = rank < MOST_PLAIN_VALUES && !stray && !doubtful.has(text);
    return !hasEntry && (plain || pinned.has(text));
  });
}
