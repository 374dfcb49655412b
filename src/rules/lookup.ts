import { remembered } from "../lists";
import { limitsOf } from "../mapping/overlap";
import { quoted } from "../mapping/problems";
import {
  foldFact,
  KEY_SEPARATOR,
  type Row,
  rowKey,
  type Table,
  tableOfRows,
  tagOfFact,
} from "../mapping/table";
import type { Limited, LookupRule } from "../mapping/types";
import type { Speller } from "./sanity";

/** A `lookup` rule with its table. */
export interface Lookup extends Limited {
  readonly id: string;
  readonly index: number;
  readonly overwrite: boolean;
  readonly by: readonly { readonly fact: string; readonly tag: string | undefined }[];
  readonly fills: readonly { readonly key: string }[];
  readonly table: Table | undefined;
  /** Such as `teams.csv:14`. */
  readonly placeOf: (line: number) => string;
  /** `texts` and `spellers` are in the order of `by`. */
  readonly find: (texts: readonly string[], spellers: readonly (Speller | undefined)[]) => Answer;
}

/** A row that is empty where the table has none, or why that cannot be told. */
export type Answer = { readonly key: string; readonly row: Row } | { readonly problem: string };

const AMBIGUOUS = Symbol("ambiguous");
type Respelt = ReadonlyMap<string, Row | typeof AMBIGUOUS>;

export function compileLookup(rule: LookupRule, index: number, given: Table | undefined): Lookup {
  const id = `lookup[${String(index)}]`;
  const file = rule.file?.split(/[/\\]/).at(-1);
  const name = file ?? `the table of ${id}`;
  const table = given ?? (rule.rows && tableOfRows(rule).table);
  const respelt = new Map<string, Respelt>();
  return {
    id,
    index,
    ...limitsOf(rule),
    overwrite: rule.overwrite === true,
    by: rule.by.map(({ fact }) => ({ fact, tag: tagOfFact(fact) })),
    fills: rule.fill.map((it) => ({ key: it.name })),
    table,
    placeOf: (line) => (file === undefined ? `rows[${String(line)}]` : `${file}:${String(line)}`),
    find(texts, spellers) {
      if (!table) return { problem: `${name} was not read` };
      const key = rowKey(rule.by.map(({ fact }, at) => foldFact(fact, texts[at] ?? "")));
      const row = table.rows.get(key);
      if (row) return { key, row };
      const asked = (): string => texts.map(quoted).join(", ");
      if (table.partial) return { problem: `the plan did not look up ${asked()} in ${name}` };
      if (!spellers.some(Boolean)) return { key, row: [] };
      const entries = spellers.map((it) => it?.id).join();
      const found = remembered(respelt, entries, () => respell(table, spellers)).get(key) ?? [];
      if (found !== AMBIGUOUS) return { key, row: found };
      return { problem: `${name} has several spellings of ${asked()}, and their rows disagree` };
    },
  };
}

/** Tags are looked up as `sanity` spells them, so a table may use any spelling that it corrects. */
function respell(table: Table, spellers: readonly (Speller | undefined)[]): Respelt {
  const rows = new Map<string, Row | typeof AMBIGUOUS>();
  for (const [key, row] of table.rows) {
    const spelt = rowKey(
      key.split(KEY_SEPARATOR).map((text, at) => {
        const spelling = spellers[at]?.spell(text);
        return !spelling || spelling.byOtherwise ? text : foldFact("tag:", spelling.value);
      }),
    );
    if (spelt === key) continue;
    const first = rows.get(spelt) ?? row;
    const agrees = first !== AMBIGUOUS && first.every((it, at) => it?.value === row[at]?.value);
    rows.set(spelt, agrees ? first : AMBIGUOUS);
  }
  return rows;
}
