import { type AnyPlan, combined } from "../plan/organization";
import type { Plan } from "../plan/types";
import type { Change } from "../rules/types";
import { numeral } from "../words";
import { EXAMPLES_PER_GROUP, fitsInFull, spansAccounts, summarise } from "./changes";
import { type Action, actionOf, describeResources, describeRule } from "./describe";
import type { Section } from "./lines";
import { outlineOf, type PlanOptions } from "./plan-outline";
import { escapeCharacter, named, printable, quoted } from "./printable";

const ACTION_CELLS: Record<Action, string> = {
  add: "+ add",
  overwrite: "~ overwrite",
  remove: "**- REMOVE**",
};
const EDIT_COLUMNS = ["Change", "Tag", "Old value", "New value", "Rule"];
/** A run of text up to a space. A quoted value counts as one, and so does `key = "value"`. */
const WORD = /(?:"(?:[^"\\]|\\.)*"| (?:=|->) |\S)+/g;
/** Not `1.` (a list), `GH-1` (a reference) or anything with a sign that Markdown or GitHub reads. */
const PLAIN_WORD = /^(?!\d+[.)]$|.*\bgh-\d)(\(?[\p{L}\p{N}][\p{L}\p{N}',%-]*|\([+~-])\)?[,.:;]?$/iu;
/** A word, with the brackets and punctuation around it. The brackets of `f(x)` are its own. */
const PUNCTUATED = /^(\(?)((?:\([^()]*\)|.)+?)((?:\)\.|\)?[,:;]?))$/su;

/** Only a code span also stops GitHub's mentions, links and emoji: a backslash does not. */
export function code(text: string): string {
  const longestRun = Math.max(0, ...(text.match(/`+/g) ?? []).map((run) => run.length));
  const fence = "`".repeat(longestRun + 1);
  const padding = longestRun > 0 ? " " : "";
  return `${fence}${padding}${printable(text)}${padding}${fence}`;
}

/** A sentence that may hold tags: each word that could be markup becomes code. */
export function prose(text: string): string {
  return printable(text)
    .trim()
    .replace(WORD, (word) => {
      if (PLAIN_WORD.test(word) || word === "...") return word;
      const [, before = "", bare = word, after = ""] = PUNCTUATED.exec(word) ?? [];
      return `${before}${code(bare)}${after}`;
    });
}

export function table(columns: readonly string[], rows: readonly (readonly string[])[]): string {
  // Parsers disagree on whether `\\|` ends a cell, so that pipe is spelt out.
  const cell = (text: string): string =>
    text.replace(/(?<=\\)\|/g, escapeCharacter).replaceAll("|", "\\|");
  return [columns, columns.map(() => "---"), ...rows]
    .map((row) => `| ${row.map(cell).join(" | ")} |`)
    .join("\n");
}

function editCells(change: Change, rule: string): string[] {
  const value = (text: string | null): string => (text === null ? "" : code(quoted(text)));
  const { key, oldValue, newValue } = change;
  const action = ACTION_CELLS[actionOf(change)];
  return [action, code(named(key)), value(oldValue), value(newValue), code(rule)];
}

function changeBlocks({ resources }: Plan, limit?: number): string[] {
  if (resources.length === 0) return [];
  const fits = fitsInFull(resources, limit);
  if (fits && !spansAccounts(resources)) {
    const rows = resources.flatMap(({ kind, region, id, changes, fromIndex, sideEffect }) => {
      const flags = `${fromIndex ? " (from the index)" : ""}${sideEffect ? " (side effect)" : ""}`;
      const place = [prose(kind), prose(region), `${code(named(id))}${flags}`];
      return changes.map((change) => [...place, ...editCells(change, describeRule(change))]);
    });
    return [table(["Kind", "Region", "Resource", ...EDIT_COLUMNS], rows)];
  }
  const { groups, rest } = summarise(resources, limit);
  const rows = groups.map((group) => [
    ...editCells(group.change, group.rules),
    numeral(group.resources.length),
    code(describeResources(group.resources, fits ? Infinity : EXAMPLES_PER_GROUP)),
  ]);
  return [table([...EDIT_COLUMNS, "Resources", "Which"], rows), ...(rest ? [rest] : [])];
}

function list(items: readonly string[]): string {
  return items.map((item) => `- ${prose(item)}`).join("\n");
}

function sectionBlocks({ title, items, verbatim }: Section): string[] {
  const body = verbatim ? items.map((item) => `    ${printable(item)}`).join("\n") : list(items);
  return [`### ${title}`, body];
}

/** GitHub-flavoured Markdown, for a job summary or a pull request. */
export function planAsMarkdown(plan: AnyPlan, options: PlanOptions = {}): string {
  const { headline, totals, accounts, sections, footer } = outlineOf(plan, options);
  return [
    `## ${prose(headline)}`,
    ...(totals.length > 0 ? [list(totals.map(({ text }) => text))] : []),
    ...(accounts?.[0]
      ? [
          table(
            accounts[0],
            accounts.slice(1).map((row) => row.map(prose)),
          ),
        ]
      : []),
    ...changeBlocks(combined(plan), options.limit),
    ...sections.flatMap(sectionBlocks),
    ...(footer === undefined ? [] : [prose(footer)]),
  ].join("\n\n");
}
