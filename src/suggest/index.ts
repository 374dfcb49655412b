import { closest } from "fastest-levenshtein";
import { TagPolicyError } from "../errors";
import type { Mapping } from "../mapping/types";
import type { Subject } from "../rules/types";
import { compareText } from "../tags";
import { EMPTY_MAPPING, Existing, isReserved } from "./existing";
import { extendSafely } from "./extend";
import { nameWords } from "./predictions";
import { countUp } from "./spelling";
import {
  groupTagNames,
  holdersOf,
  isCategory,
  isMachineOwned,
  twinsAmong,
  type Holders,
} from "./tag-names";
import { rulesForTag } from "./tag-rules";
import type { Group, Suggestion } from "./types";

export interface SuggestOptions {
  /** Its rules are kept, and what they decide about the resources stays decided. */
  readonly existing?: Mapping;
  /** Default: the tags that `existing` manages and those that look like categories. */
  readonly tags?: readonly string[];
}

/** A mapping for these resources, with the evidence for it. Their order does not matter. */
export function suggestMapping(
  subjects: readonly Subject[],
  options: SuggestOptions = {},
): Suggestion {
  const existing = new Existing(options.existing ?? EMPTY_MAPPING);
  const resources = existing.settle(subjects);
  const pinned = new Set([...existing.rules.managedTags, ...(options.tags ?? [])]);
  const holders = new Map(holdersOf(resources.map(({ tags }) => tags)));
  for (const key of holders.keys())
    if (isMachineOwned(key) && !pinned.has(key)) holders.delete(key);

  const names = groupTagNames(holders, pinned);
  for (const key of options.tags ?? []) {
    if (!existing.rules.managedTags.includes(key)) checkAskedFor(key, names.groups, holders);
  }
  const categories = names.groups.filter(
    (group) => pinned.has(group.text) || isCategory(group.text, valuesOf(group, holders)),
  );
  const twins = twinsAmong(categories, holders).filter(
    ({ spelling }) => !pinned.has(spelling.text),
  );
  const nameDoubts = [...names.doubts, ...twins];
  // A name that may be a misspelling gets no rules of its own, which would make it look meant.
  const doubtful = new Set(nameDoubts.map(({ spelling }) => spelling.text));
  const chosen = categories
    .filter(({ text }) => options.tags?.includes(text) ?? !doubtful.has(text))
    .sort((a, b) => compareText(a.text, b.text));
  const tags = chosen.map((group) => group.text);

  const named = resources.map((one) => ({ ...one, names: one.subject.keyElements.map(nameWords) }));
  const required = new Set([...existing.rules.defaults.keys(), ...(options.tags ?? [])]);
  const found = chosen.map((tag) => rulesForTag(tag, named, existing, required.has(tag.text)));
  const wanted = found.flatMap(({ additions }) => additions);
  const { mapping, additions, withheld } = extendSafely(existing.mapping, wanted, resources);
  return {
    mapping,
    tags,
    additions,
    doubts: [
      ...nameDoubts.filter(({ resembles }) => tags.includes(resembles.text)),
      ...found.flatMap(({ doubts }) => doubts),
    ],
    withheld: [...found.flatMap((rules) => rules.withheld), ...withheld],
  };
}

function valuesOf(group: Group, holders: Holders): Map<string, number> {
  const values = new Map<string, number>();
  for (const { text } of [group, ...group.variants]) {
    for (const tags of holders.get(text) ?? []) countUp(values, tags.get(text) ?? "");
  }
  return values;
}

/** A slip in `--tags` must not become a new tag on every resource. */
function checkAskedFor(key: string, groups: readonly Group[], holders: Holders): void {
  const variants = groups.find(({ text }) => text === key)?.variants ?? [];
  if (holders.has(key) || variants.some(({ reason }) => reason !== "typo")) return;
  const inUse = [...holders.keys()].sort(compareText);
  const hint = inUse.length > 0 ? ` The nearest is ${JSON.stringify(closest(key, inUse))}.` : "";
  throw new TagPolicyError(
    "invalid-input",
    isReserved(key)
      ? `The tag ${JSON.stringify(key)} is AWS's own and cannot be written. Leave it out of --tags.`
      : `No resource has a tag ${JSON.stringify(key)}.${hint} Correct --tags, or scan more with --kinds and --regions.`,
  );
}
