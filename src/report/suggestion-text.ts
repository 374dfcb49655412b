import { groupBy } from "../lists";
import type { Addition, Doubt, Suggestion, Usage, Withheld } from "../suggest/types";
import { numeral, plural, someOf } from "../words";
import { named, printable, quoted } from "./printable";

const MOST_REASONS = 3;
const MOST_DOUBTS = 20;

/** A short account of what was suggested and why. */
export function suggestionAsText(suggestion: Suggestion, scanned: number): string {
  const { tags, additions } = suggestion;
  const resources = plural(scanned, "resource");
  if (tags.length === 0) {
    return `No tag on ${resources} looks like a category. Name some with --tags, or scan more with --kinds and --regions.`;
  }
  const reasons = tags.flatMap((key) => {
    const ofTag = additions.filter((addition) => addition.key === key);
    const lines = groupBy(ofTag, ({ section }) => section).flatMap((ofSection) =>
      capped(ofSection.flatMap(summaryOf), MOST_REASONS),
    );
    return [named(key), ...(lines.length > 0 ? lines : ["  nothing to mend"])];
  });
  const doubts = doubtsOf(suggestion);
  return [
    `Looked at ${plural(tags.length, "tag")} on ${resources}.`,
    "",
    ...reasons,
    ...(doubts.length > 0 ? ["", DOUBTS_TITLE, ...capped(doubts, MOST_DOUBTS)] : []),
  ].join("\n");
}

export const DOUBTS_TITLE = "Left out of the mapping, for you to decide:";

export function doubtsOf({ doubts, withheld }: Suggestion): string[] {
  const mostAtStake = doubts.toSorted((a, b) => b.spelling.count - a.spelling.count);
  return [...mostAtStake.map(describeDoubt), ...withheld.map(describeWithheld)];
}

export function evidenceFor(addition: Addition, mostVariants = Infinity): string {
  if (addition.section === "keys") {
    const { fragment, value, support, confidence, fills } = addition;
    const percent = String(Math.floor(confidence * 1000) / 10);
    return `${quoted(fragment)} in a name means ${quoted(value)}: support ${numeral(support)}, confidence ${percent}%, missing on ${numeral(fills)}`;
  }
  if (addition.variants.length === 0) return plural(addition.count, "resource");
  const variants = addition.variants.map(
    ({ text, count, reason }) => `${quoted(text)} (${numeral(count)}, ${reason})`,
  );
  return `${usageOf(addition)} <- ${someOf(variants, mostVariants)}`;
}

function summaryOf(addition: Addition): string[] {
  if (addition.section !== "keys" && addition.variants.length === 0) return [];
  return [`${addition.section}: ${evidenceFor(addition, MOST_REASONS)}`];
}

function describeDoubt({ key, spelling, resembles, reason }: Doubt): string {
  const subject = key === undefined ? "tag names" : named(key);
  return `${subject}: ${usageOf(spelling)} and ${usageOf(resembles)}: ${printable(reason)}`;
}

function describeWithheld({ addition, reason }: Withheld): string {
  return `${named(addition.key)}: ${evidenceFor(addition)}, but ${printable(reason)}`;
}

function usageOf({ text, count }: Usage): string {
  return `${quoted(text)} (${numeral(count)})`;
}

function capped(lines: readonly string[], most: number): string[] {
  const rest = lines.length - most;
  const more = rest > 0 ? [`and ${numeral(rest)} more, which --format yaml lists`] : [];
  return [...lines.slice(0, most), ...more].map((line) => `  ${line}`);
}
