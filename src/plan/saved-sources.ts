import { KEY_SEPARATOR, type Row, rowKey } from "../mapping/table";
import type { Rules, Sources, Verdict } from "../rules/types";
import { compareText } from "../tags";
import type { Plan, SavedSources } from "./types";

/** Collects the little of each source that apply needs in order to run the rules again. */
export class SourceExcerpt {
  private readonly tables: Map<string, Row>[];

  constructor(private readonly rules: Rules) {
    this.tables = (rules.mapping.lookup ?? []).map(() => new Map<string, Row>());
  }

  add({ answers = [] }: Verdict): void {
    for (const { lookup, key, row } of answers) {
      if (this.rules.mapping.lookup?.[lookup]?.file) this.tables[lookup]?.set(key, row);
    }
  }

  saved(): SavedSources | undefined {
    const { policy } = this.rules.sources;
    const lookup = this.tables.map((rows) =>
      [...rows]
        .sort(([a], [b]) => compareText(a, b))
        .map(([key, fill]) => ({ by: key.split(KEY_SEPARATOR), fill })),
    );
    if (!policy && lookup.length === 0) return undefined;
    return { ...(lookup.length > 0 && { lookup }), ...(policy && { policy }) };
  }
}

export function sourcesOf({ accountId, mapping, sources }: Plan): Sources {
  const tables = mapping.lookup?.map(({ file }, index) => {
    const answers = sources?.lookup?.[index] ?? [];
    const rows = new Map(answers.map(({ by, fill }) => [rowKey(by), fill]));
    return file === undefined ? undefined : { rows, partial: true };
  });
  return { account: accountId, tables, policy: sources?.policy };
}
