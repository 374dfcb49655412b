import { shortened } from "../words";
import { printable } from "./printable";

export type Tone = "heading" | "add" | "overwrite" | "remove" | "warning" | "problem";

export interface Line {
  readonly text: string;
  readonly tone?: Tone;
  readonly indented?: boolean;
}

/** A title and the items under it. Text and Markdown lay out the same sections. */
export interface Section {
  readonly title: string;
  readonly tone?: Tone;
  readonly items: readonly string[];
  /** Set if the items are meant to be copied. */
  readonly verbatim?: boolean;
}

const ANSI: Record<Tone, string> = {
  heading: "1",
  add: "32",
  overwrite: "33",
  remove: "1;31",
  warning: "1;33",
  problem: "1;31",
};

/** How much of each list beside the changes to show, given the limit on the changes. */
export interface Bounds {
  readonly items: number;
  /** Resources named on one line. */
  readonly names: number;
}

export function boundsOf(limit: number | undefined): Bounds {
  return limit === undefined
    ? { items: Infinity, names: Infinity }
    : { items: Math.max(5, Math.ceil(limit / 5)), names: 5 };
}

export function capped(items: readonly string[], most: number): string[] {
  return shortened(items, most, "... ");
}

export function linesOf({ title, tone = "heading", items }: Section): Line[] {
  if (items.length === 0) return [];
  return [{ text: `${title}:`, tone }, ...items.map((text) => ({ text, indented: true }))];
}

/**
 * Every line is made printable here, so that no caller can forget to. Indents and blank lines only
 * ease reading: Pulumi may drop both.
 */
export function render(paragraphs: readonly (readonly Line[])[], colour = false): string {
  const show = ({ text, tone, indented }: Line): string => {
    const painted = colour && tone ? `\x1b[${ANSI[tone]}m${printable(text)}\x1b[0m` : undefined;
    return `${indented ? "  " : ""}${painted ?? printable(text)}`;
  };
  return paragraphs
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.map(show).join("\n"))
    .join("\n\n");
}
