import { closest } from "fastest-levenshtein";
import { TagPolicyError } from "../errors";
import { compareText } from "../tags";
import type { Census } from "./census";
import { isReserved } from "./existing";
import { ownerReason } from "./hands-off";
import { foldCase } from "./spelling";
import { type Preferences, type Tag, tagsOf } from "./tag";
import { groupTagNames, twinsAmong } from "./tag-names";
import type { Doubt, Group } from "./types";

/** All tags, those of them to look at, and the doubts about their names. */
export function chooseTags(
  census: Census,
  preferences: Preferences,
): { all: Tag[]; tags: Tag[]; doubts: Doubt[] } {
  const { existing, askedFor } = preferences;
  const pinned = pinnedKeys(preferences);
  const names = groupTagNames(census, pinned);
  for (const key of askedFor) {
    if (!existing.rules.managedTags.includes(key)) checkAskedFor(key, names.groups, census);
  }
  const all = tagsOf(names.groups, census, preferences);
  const settled = new Set([...pinned, ...names.doubts.map(({ spelling }) => spelling.text)]);
  const comparable = all.filter(
    ({ nature, text }) => nature.sort !== "identifier" && !ownerReason(text),
  );
  const twins = twinsAmong(comparable, census);
  const doubts = [...names.doubts, ...twins.filter(({ spelling }) => !settled.has(spelling.text))];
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
    all,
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
