import { groupBy } from "../lists";
import type { Addition, Doubt, Suggestion, Usage, Withheld } from "../suggest/types";
import { numeral, plural, shortened, someOf } from "../words";
import { named, printable, quoted } from "./printable";
import type { Money } from "./spend";

const MOST_REASONS = 3;
const MOST_TAGS = 20;
const MOST_DOUBTS = 10;
/** In the file. Those after them concern the fewest resources, and come up in a later run. */
const MOST_LISTED_DOUBTS = 100;

export const DOUBTS_TITLE = "Left out of the mapping, for you to decide:";
const MOVE_OFFER =
  "copy_tags leaves the old keys in place. Once nothing depends on them, add move: true to its rules to remove them.";

/** A short account of what was suggested and why. */
export function suggestionAsText(suggestion: Suggestion, scanned: number, money?: Money): string {
  const { tags, additions } = suggestion;
  const resources = plural(scanned, "resource");
  const byTag = groupBy(additions, ({ key }) => key);
  const reasons = byTag.slice(0, MOST_TAGS).flatMap((ofTag) => [
    named(ofTag[0].key),
    ...groupBy(ofTag, ({ section }) => section).flatMap((ofSection) =>
      capped(
        ofSection.map(
          (one) => `${one.section}: ${evidenceFor(one, MOST_REASONS)}${costOf(one, money)}`,
        ),
        MOST_REASONS,
      ),
    ),
  ]);
  const further = byTag.slice(MOST_TAGS).map(([{ key }]) => named(key));
  const sound = tags.slice(byTag.length).map(named);
  const doubts = doubtsOf(suggestion);
  const paragraphs = [
    tags.length > 0
      ? [`Looked at ${plural(tags.length, "tag")} on ${resources}.`]
      : [
          `No tag on ${resources} looks like a category. Name some with --tags, or scan more with --kinds and --regions.`,
        ],
    reasons,
    [
      ...(further.length > 0 ? [`Also has rules for: ${someOf(further, MOST_TAGS)}.`] : []),
      ...(sound.length > 0 ? [`Nothing to fix: ${someOf(sound, MOST_TAGS)}.`] : []),
      ...(additions.some(({ section }) => section === "copy_tags") ? [MOVE_OFFER] : []),
    ],
    doubts.length > 0 ? [DOUBTS_TITLE, ...capped(doubts, MOST_DOUBTS)] : [],
  ];
  return paragraphs.flatMap((lines) => (lines.length > 0 ? lines.join("\n") : [])).join("\n\n");
}

/** The questions, those that concern the most resources first. */
export function doubtsOf({ doubts, withheld }: Suggestion): string[] {
  const questions = [
    ...doubts.map((doubt) => ({
      text: describeDoubt(doubt),
      stake: Math.min(doubt.spelling.count, doubt.resembles?.count || Infinity),
    })),
    ...withheld.map((one) => ({ text: describeWithheld(one), stake: one.addition.fills })),
  ];
  const texts = questions.sort((a, b) => b.stake - a.stake).map(({ text }) => text);
  return shortened(texts, MOST_LISTED_DOUBTS);
}

export function evidenceFor(addition: Addition, mostVariants = Infinity): string {
  switch (addition.section) {
    case "keys":
    case "tags": {
      const { section, fragment, value, support, confidence, fills } = addition;
      const percent = String(Math.floor(confidence * 1000) / 10);
      const place = section === "keys" ? "a name" : "the Name tag";
      return `${quoted(fragment)} in ${place} means ${quoted(value)}: support ${numeral(support)}, confidence ${percent}%, missing on ${numeral(fills)}`;
    }
    case "inherit":
      return `${plural(addition.fills, "resource lacks", "resources lack")} this tag although the parent has it; ${plural(addition.support, "other has", "others have")} the parent's value`;
    default: {
      const variants = addition.variants.map(
        ({ text, count, reason }) => `${quoted(text)} (${numeral(count)}, ${reason})`,
      );
      return `${usageOf(addition)} <- ${someOf(variants, mostVariants)}`;
    }
  }
}

export function costOf({ cost }: Addition, money: Money | undefined): string {
  return money && cost ? `, on resources that cost ${money(cost)}` : "";
}

function describeDoubt({ key, spelling, resembles, reason }: Doubt): string {
  const subject = key === undefined ? "tag names" : named(key);
  const spellings = [spelling, ...(resembles ? [resembles] : [])].map(usageOf).join(" and ");
  return `${subject}: ${spellings}: ${printable(reason)}`;
}

function describeWithheld({ addition, reason }: Withheld): string {
  const subject = addition.section === "copy_tags" ? "tag names" : named(addition.key);
  return `${subject}: ${evidenceFor(addition, MOST_REASONS)}, but ${printable(reason)}`;
}

function usageOf({ text, count }: Usage): string {
  return `${quoted(text)} (${numeral(count)})`;
}

function capped(lines: readonly string[], most: number): string[] {
  const rest = lines.length - most;
  const more = rest > 0 ? [`and ${numeral(rest)} more, which --format yaml lists`] : [];
  return [...lines.slice(0, most), ...more].map((line) => `  ${line}`);
}
