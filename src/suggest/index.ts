import { closest } from "fastest-levenshtein";
import { TagPolicyError } from "../errors";
import type { OrganizationPolicy } from "../mapping/organization-policy";
import type { Mapping } from "../mapping/types";
import { compileRules, lintMapping } from "../rules";
import type { Sources } from "../rules/types";
import { compareText } from "../tags";
import { distinct } from "../words";
import { Census } from "./census";
import { EMPTY_MAPPING, Existing, isReserved } from "./existing";
import { type Check, extendSafely } from "./extend";
import { foldCase } from "./spelling";
import { isCategory, type Tag, tagsOf, type Preferences } from "./tag";
import { groupTagNames, twinsAmong } from "./tag-names";
import { accountOf, rulesForTag } from "./tag-rules";
import type { Addition, Doubt, Group, Resource, Suggestion } from "./types";
import { byWorth, priced } from "./worth";

export interface SuggestOptions {
  /** Its rules are kept, and what they decide about the resources stays decided. */
  readonly existing?: Mapping;
  /** Default: every tag that has something to fix. */
  readonly tags?: readonly string[];
  /** Its keys and values are canonical, and nothing that it forbids is written. */
  readonly policy?: OrganizationPolicy;
  /** Parents of kinds that were not scanned. They give their tags, and get no rules themselves. */
  readonly parents?: readonly Resource[];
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
  const { tags: askedFor, policy, sources, check = CHECK } = options;
  const existing = new Existing(options.existing ?? EMPTY_MAPPING, sources);
  const resources = existing.settle(subjects, options.parents ?? []);
  const census = new Census(resources);
  const { tags, doubts } = chooseTags(census, { existing, askedFor: askedFor ?? [], policy });
  const account = accountOf(resources, tags, census, existing);
  const found = tags.map((tag) => rulesForTag(tag, account));

  const add = (some: readonly Addition[]): ReturnType<typeof extendSafely> =>
    extendSafely(existing.rules, byWorth(some), resources, check);
  const safe = add(found.flatMap(({ additions }) => additions));
  const { mapping, additions } = subjects.some(({ cost }) => cost !== undefined)
    ? add(priced(compileRules(safe.mapping, sources), safe.additions, subjects))
    : safe;
  const looked = tags.filter(
    (tag) => askedFor !== undefined || (isCategory(tag) && tag.presence !== "unfilled"),
  );
  return {
    mapping,
    tags: distinct([...additions.map(({ key }) => key), ...looked.map(({ text }) => text)]),
    additions,
    doubts: [...doubts, ...found.flatMap((rules) => rules.doubts)],
    withheld: [...found.flatMap((rules) => rules.withheld), ...safe.withheld],
  };
}

/** The tags to look at, and the doubts about their names. */
function chooseTags(census: Census, preferences: Preferences): { tags: Tag[]; doubts: Doubt[] } {
  const { existing, askedFor } = preferences;
  const pinned = pinnedKeys(preferences);
  const names = groupTagNames(census, pinned);
  for (const key of askedFor) {
    if (!existing.rules.managedTags.includes(key)) checkAskedFor(key, names.groups, census);
  }
  const all = tagsOf(names.groups, census, preferences);
  const twins = twinsAmong(all.filter(isCategory), census);
  const doubts = [...names.doubts, ...twins.filter(({ spelling }) => !pinned.has(spelling.text))];
  const doubtful = new Set(doubts.map(({ spelling }) => spelling.text));

  const needsNoLook = ({ nature, variants, presence }: Tag): boolean =>
    nature.sort === "identifier" && variants.length === 0 && presence === "unfilled";
  const tags = all
    .filter((tag) => (askedFor.length > 0 ? askedFor.includes(tag.text) : !needsNoLook(tag)))
    // A name that may be another's is fixed, but not spread, which would make it look meant.
    .map((tag): Tag =>
      doubtful.has(tag.text) && tag.presence !== "required"
        ? { ...tag, presence: "unfilled" }
        : tag,
    )
    .sort((a, b) => compareText(a.text, b.text));
  const chosen = new Set(tags.map(({ text }) => text));
  return {
    tags,
    doubts: doubts.filter(({ resembles }) => resembles && chosen.has(resembles.text)),
  };
}

/** The names that keep their spelling: the user's, and then the organization's. */
function pinnedKeys({ existing, askedFor, policy }: Preferences): Set<string> {
  const own = [...existing.rules.managedTags, ...askedFor];
  const taken = new Set(own.map(foldCase));
  const prescribed = (policy?.tags ?? []).filter(
    ({ key, anyCase, values }) => !anyCase && values?.length !== 0 && !taken.has(foldCase(key)),
  );
  return new Set([...own, ...prescribed.map(({ key }) => key)]);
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
