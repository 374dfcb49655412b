import { limitsOf } from "../../mapping/overlap";
import { fileNameOf, placeOfRow } from "../../mapping/sections/lookup-answer";
import { tableOfRows } from "../../mapping/table";
import type { Mapping } from "../../mapping/types";
import { numbered } from "../program";
import type { Sources } from "../types";
import type { Finding } from "./finding";
import type { Written } from "./written";

/** For each column that fills a tag. A column of more values than this is hardly a tag's. */
const MAX_VALUES = 2000;
const MAX_FINDINGS = 5;

/** Puts the values in the tables to the same test as those in the mapping. */
export function doubtfulCells(
  mapping: Mapping,
  tables: Sources["tables"],
  test: (tag: Written) => Finding[],
): Finding[] {
  return numbered("lookup", mapping.lookup ?? []).flatMap((lookup, at) => {
    const table = tables?.[at] ?? tableOfRows(lookup).table;
    return lookup.fill.flatMap(({ name: key }, index) => {
      const tag = { ...limitsOf(lookup), path: `${lookup.id}.fill[${String(index)}]`, key };
      // What is wrong with the key is reported once, and not for every cell.
      const ofKey = new Set(test(tag).map(({ message }) => message));
      const seen = new Set<string>();
      const findings: Finding[] = [];
      for (const row of table.rows.values()) {
        const cell = row[index];
        if (!cell || seen.has(cell.value)) continue;
        if (seen.add(cell.value).size > MAX_VALUES || findings.length >= MAX_FINDINGS) break;
        for (const { message } of test({ ...tag, value: cell.value })) {
          if (ofKey.has(message)) continue;
          // No resource may ever match the row, so it is no error.
          const placed = `${placeOfRow(fileNameOf(lookup), cell.line)}: ${message}`;
          findings.push({ level: "warning", path: tag.path, message: placed });
        }
      }
      return findings;
    });
  });
}
