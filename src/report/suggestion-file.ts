import { Document, isMap, isNode, isScalar, Scalar, visit } from "yaml";
import type { Mapping } from "../mapping/types";
import type { Suggestion } from "../suggest/types";
import type { Money } from "./spend";
import {
  costOf,
  describePlaceholders,
  DOUBTS_TITLE,
  doubtsOf,
  evidenceFor,
} from "./suggestion-text";

const LINE_WIDTH = 100;
/** What every YAML reader takes for a string without quotes. */
const PLAIN = /^(?!(?:y|n|yes|no|on|off|true|false|null|e\d+)$)[a-z][\w-]*$/i;
const MOVE_OFFER = " move: true  # also removes the old keys";

export function suggestionAsJson({ mapping }: Suggestion): string {
  return `${jsonOf(asWritten(mapping), "")}\n`;
}

/** With the evidence for each addition, and the doubts, as comments. */
export function suggestionAsYaml(suggestion: Suggestion, money?: Money): string {
  const document = new Document(asWritten(suggestion.mapping), { aliasDuplicateObjects: false });
  visit(document, {
    Scalar(_, scalar) {
      if (typeof scalar.value !== "string" || PLAIN.test(scalar.value)) return;
      // Single quotes leave a pattern's backslashes as they are, but cannot hold every character.
      scalar.type = /^[ -~]*$/.test(scalar.value) ? Scalar.QUOTE_SINGLE : Scalar.QUOTE_DOUBLE;
    },
    Seq(_, list) {
      list.flow = list.items.every(isScalar);
    },
    Map(_, map) {
      map.flow = isScalar(map.get("name", true)) && map.items.length === 2;
    },
  });

  for (const addition of suggestion.additions) {
    const [section, index, , at] = addition.path;
    const remap = document.getIn([section, index, "remap"]);
    const node = isMap(remap) ? remap.items[Number(at)]?.key : document.getIn([section, index]);
    if (isNode(node)) node.commentBefore = ` ${evidenceFor(addition)}${costOf(addition, money)}`;
    if (section === "copy_tags" && isMap(node)) node.comment = MOVE_OFFER;
  }
  const placeholders = document.get("placeholders", true);
  if (isNode(placeholders) && suggestion.placeholders.length > 0)
    placeholders.comment = ` ${describePlaceholders(suggestion)}`;
  const doubts = doubtsOf(suggestion).map((doubt) => `   ${doubt}`);
  if (doubts.length > 0) document.comment = [` ${DOUBTS_TITLE}`, ...doubts].join("\n");
  return document.toString({ lineWidth: 0, flowCollectionPadding: false });
}

/** The form that people write and awsRetagger reads. Maps, since objects reorder keys like `10`. */
function asWritten(mapping: Mapping): Map<string, unknown> {
  const sections = {
    ...mapping,
    ...(mapping.lookup && {
      lookup: mapping.lookup.map(({ rows, by, fill, ...rule }) => ({
        ...rule,
        ...(rows && {
          rows: rows.map((row) => new Map(row.map((cell) => [cell.column, cell.value]))),
        }),
        by: new Map(by.map(({ column, fact }) => [column, fact])),
        fill: new Map(fill.map(({ name, column }) => [name, column])),
      })),
    }),
    sanity: mapping.sanity.map((entry) => ({
      ...entry,
      remap: new Map(entry.remap.map(({ value, patterns }) => [value, patterns])),
    })),
    defaults: new Map(mapping.defaults.map(({ name, value }) => [name, value])),
  };
  const used = Object.entries<unknown>(sections).filter(([, rules]) =>
    rules instanceof Map ? rules.size > 0 : !Array.isArray(rules) || rules.length > 0,
  );
  return new Map<string, unknown>(used);
}

/** Keeps a Map's order, and puts what is short on one line. */
function jsonOf(value: unknown, indent: string): string {
  if (typeof value !== "object" || value === null) return JSON.stringify(value);
  const inner = `${indent}  `;
  const items = Array.isArray(value)
    ? value.map((item) => jsonOf(item, inner))
    : (value instanceof Map ? [...(value as Map<string, unknown>)] : Object.entries(value))
        .filter(([, item]) => item !== undefined)
        .map(([key, item]) => `${JSON.stringify(key)}: ${jsonOf(item, inner)}`);
  const [open, close] = Array.isArray(value) ? ["[", "]"] : ["{", "}"];
  const line = `${open}${items.join(", ")}${close}`;
  const short = !line.includes("\n") && inner.length + line.length <= LINE_WIDTH;
  if (items.length === 0 || (short && !(value instanceof Map))) return line;
  return `${open}\n${inner}${items.join(`,\n${inner}`)}\n${indent}${close}`;
}
