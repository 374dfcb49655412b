import { type Table, tableOfRows } from "../mapping/table";
import type { Mapping } from "../mapping/types";
import type * as LookupFile from "./lookup-file";
import { unusableTable } from "./lookup-refusal";

export interface Tables {
  /** In the order of the mapping's `lookup`. A rule with `rows` needs none. */
  readonly tables: (Table | undefined)[];
  readonly warnings: string[];
}

/** Reads the tables of a mapping's lookups. One that cannot be used is an error. */
export function readTables({ lookup = [] }: Mapping): Tables {
  const warnings = new Set<string>();
  const tables = lookup.map((rule, index) => {
    const id = `lookup[${String(index)}]`;
    if (rule.file === undefined) {
      const { damage } = tableOfRows(rule);
      if (damage.length > 0) throw unusableTable(`of ${id}`, damage);
      return undefined;
    }
    // eslint-disable-next-line @typescript-eslint/no-require-imports -- Few mappings need CSV.
    const { readTable } = require("./lookup-file") as typeof LookupFile;
    return readTable(rule.file, rule, id, (text) => warnings.add(text));
  });
  return { tables, warnings: [...warnings] };
}
