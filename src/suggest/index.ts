import { closest } from "fastest-levenshtein";
import { TagPolicyError } from "../errors";
import { groupBy } from "../lists";
import { policyTagFor } from "../mapping/compliance";
import type { OrganizationPolicy } from "../mapping/organization-policy";
import type { Mapping } from "../mapping/types";
import { compileRules, lintMapping } from "../rules";
import type { Sources } from "../rules/types";
import { compareText } from "../tags";
import { distinct } from "../words";
import { Census } from "./census";
import { EMPTY_MAPPING, Existing, isReserved } from "./existing";
import { type Check, extendSafely } from "./extend";
import { effectOf, ownerReason } from "./hands-off";
import { natureOf } from "./nature";
import { foldCase, sum } from "./spelling";
import { groupTagNames, twinsAmong } from "./tag-names";
import { rulesForTag, type Tag } from "./tag-rules";
import type { Addition, Group, Resource, Suggestion } from "./types";
import { byWorth, priced } from "./worth";

export interface SuggestOptions {
  /** Its rules are kept, and what they decide about the resources stays decided. */
  readonly existing?: Mapping;
  /** Default: every tag that has something to mend. */
  readonly tags?: readonly string[];
  /** Its keys and values are canonical, and nothing that it forbids is written. */
  readonly policy?: OrganizationPolicy;
  /** What `existing` draws on. */
  readonly sources?: Sources;
  /** What `check` finds. Default: as if every service accepted every tag. */
  readonly check?: Check;
}

const CHECK: Check = (mapping) =>
  lintMapping(mapping, { kinds: ["any"], refusal: () => undefined });

/** A mapping for these resources, with the evidence for it. Their order does not matter. */
export function suggestMapping(
  subjects: readonly Resource[],
  options: SuggestOptions = {},
): Suggestion {
  const existing = new Existing(options.existing ?? EMPTY_MAPPING, options.sources);
  const resources = existing.settle(subjects);
  const census = new Census(resources);
  const pinned = pinnedKeys(existing, options);
  const names = groupTagNames(census, pinned);
  for (const key of options.tags ?? []) {
    if (!existing.rules.managedTags.includes(key)) checkAskedFor(key, names.groups, census);
  }

  const all = names.groups.map((group) => tagOf(group, census, existing, options));
  const categories = all.filter((tag) => isCategory(tag) && !tag.handsOff);
  const twins = twinsAmong(categories, census).filter(({ spelling }) => !pinned.has(spelling.text));
  const nameDoubts = [...names.doubts, ...twins];
  // A name that may be another's is mended, but not spread, which would make it look meant.
  const doubtful = new Set(nameDoubts.map(({ spelling }) => spelling.text));
  const chosen = all
    .filter(
      (tag) =>
        options.tags?.includes(tag.text) ??
        (tag.nature.sort !== "identifier" ||
          tag.variants.length > 0 ||
          tag.presence !== "unfilled"),
    )
    .map((tag): Tag =>
      doubtful.has(tag.text) && tag.presence !== "required"
        ? { ...tag, presence: "unfilled" }
        : tag,
    )
    .sort((a, b) => compareText(a.text, b.text));

  const inUse = new Set<string>();
  for (const { tags } of subjects) for (const key of tags.keys()) inUse.add(key);
  const keys = new Map(groupBy(inUse, foldCase).map((alike) => [foldCase(alike[0]), alike]));
  const children = resources.filter(({ subject, outside }) => !outside && subject.parents?.length);
  const found = chosen.map((tag) =>
    rulesForTag(tag, { resources, children, census, keys, existing }),
  );
  const add = (some: readonly Addition[]): ReturnType<typeof extendSafely> =>
    extendSafely(existing.rules, byWorth(some), resources, options.check ?? CHECK);
  const safe = add(found.flatMap(({ additions }) => additions));
  const hasCosts = subjects.some(({ cost }) => cost !== undefined);
  const { mapping, additions } = hasCosts
    ? add(priced(compileRules(safe.mapping, options.sources), safe.additions, subjects))
    : safe;
  const untouched = chosen.filter(
    (tag) =>
      options.tags?.includes(tag.text) ??
      (isCategory(tag) && !tag.handsOff && !doubtful.has(tag.text)),
  );
  const looked = new Set(chosen.map(({ text }) => text));
  return {
    mapping,
    tags: distinct([...additions.map(({ key }) => key), ...untouched.map(({ text }) => text)]),
    additions,
    doubts: [
      ...nameDoubts.filter(({ resembles }) => resembles && looked.has(resembles.text)),
      ...found.flatMap(({ doubts }) => doubts),
    ],
    withheld: [...found.flatMap((rules) => rules.withheld), ...safe.withheld],
  };
}

/** The names that keep their spelling: the user's, and then the organization's. */
function pinnedKeys(existing: Existing, { tags = [], policy }: SuggestOptions): Set<string> {
  const own = [...existing.rules.managedTags, ...tags];
  const taken = new Set(own.map(foldCase));
  const prescribed = (policy?.tags ?? []).filter(
    ({ key, anyCase, values }) => !anyCase && values?.length !== 0 && !taken.has(foldCase(key)),
  );
  return new Set([...own, ...prescribed.map(({ key }) => key)]);
}

function tagOf(group: Group, census: Census, existing: Existing, options: SuggestOptions): Tag {
  const { text: key } = group;
  const values = census.valuesUnder(group);
  const nature = group.variants.length === 0 ? census.natureOf(key) : natureOf(key, values);
  const policy = options.policy && policyTagFor(options.policy, key);
  const isAskedFor = options.tags?.includes(key) ?? false;

  const effect = isAskedFor ? undefined : effectOf(group, nature, values);
  const handsOff = [
    ownerReason(key),
    existing.rules.protects(key) && "the mapping protects the tag",
    policy?.values?.length === 0 && "the organization's tag policy forbids the tag",
    policy &&
      !policy.anyCase &&
      policy.key !== key &&
      `the organization's tag policy spells the tag ${JSON.stringify(policy.key)}`,
    effect && `the tag may set off ${effect}. If that is wanted, name it in --tags`,
  ].find((reason): reason is string => typeof reason === "string");

  let presence: Tag["presence"] =
    nature.sort === "identifier" || nature.sort === "text" ? "unfilled" : "optional";
  if (nature.allocation || policy) presence = "expected";
  if (isAskedFor || existing.rules.defaults.has(key) || policy?.requiredFor.length)
    presence = "required";
  return {
    ...group,
    nature,
    policy,
    handsOff,
    presence: handsOff || existing.mapping.creator?.tag === key ? "unfilled" : presence,
  };
}

function isCategory({ nature, count, variants }: Tag): boolean {
  const uses = count + sum(variants.map((variant) => variant.count));
  return uses > 1 && ["category", "environment", "flag"].includes(nature.sort);
}

/** A slip in `--tags` must not become a new tag on every resource. */
function checkAskedFor(key: string, groups: readonly Group[], census: Census): void {
  const variants = groups.find(({ text }) => text === key)?.variants ?? [];
  const inUse = census.keys.sort(compareText);
  if (inUse.includes(key) || variants.some(({ reason }) => reason !== "typo")) return;
  const hint = inUse.length > 0 ? ` The nearest is ${JSON.stringify(closest(key, inUse))}.` : "";
  throw new TagPolicyError(
    "invalid-input",
    isReserved(key)
      ? `The tag ${JSON.stringify(key)} is AWS's own and cannot be written. Leave it out of --tags.`
      : `No resource has a tag ${JSON.stringify(key)}.${hint} Correct --tags, or scan more with --kinds and --regions.`,
  );
}
