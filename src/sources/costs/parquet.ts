import type * as Parquet from "hyparquet" with { "resolution-mode": "import" };
import type * as Compressors from "hyparquet-compressors" with { "resolution-mode": "import" };
import type { OpenTable } from "./columns";
import { readWhole, type CostFile } from "./files";

/** Times as numbers: a `Date` for each cell would take most of the memory. */
const PARSERS = {
  timestampFromMilliseconds: (time: bigint): number => Number(time),
  timestampFromMicroseconds: (time: bigint): number => Number(time / 1000n),
  timestampFromNanoseconds: (time: bigint): number => Number(time / 1_000_000n),
  dateFromDays: (days: number): number => days * 86_400_000,
};

/** One row group at a time, and of it only the columns that count. */
export async function readParquet(file: CostFile, open: OpenTable): Promise<void> {
  /* eslint-disable @typescript-eslint/no-require-imports -- Loaded only for Parquet. */
  const { parquetScan, parquetSchema } = require("hyparquet") as typeof Parquet;
  const { compressors } = require("hyparquet-compressors") as typeof Compressors;
  /* eslint-enable @typescript-eslint/no-require-imports */
  const slice = async (start: number, end = file.size): Promise<ArrayBuffer> =>
    new Uint8Array(await readWhole(file, start, Math.min(end, file.size))).buffer;
  const scan = await parquetScan({
    file: { byteLength: file.size, slice },
    compressors,
    parsers: PARSERS,
  });
  const header = parquetSchema(scan.metadata).children.map(({ element }) => element.name);
  const { layout, add, addTags } = open({ path: file.path, header, unit: "row" });
  const wanted = new Set(Object.values(layout));

  for (const range of scan.ranges) {
    const columns: ArrayLike<unknown>[] = [];
    for (const [index, column] of header.entries()) {
      if (wanted.has(index)) columns[index] = await scan.readColumn({ column, ...range });
    }
    let row = 0;
    const cell = (column: number): unknown => columns[column]?.[row];
    for (; row < range.rowEnd - range.rowStart; row++) {
      add(cell, range.rowStart + row + 1);
      if (layout.tags !== undefined) addTags(cell(layout.tags));
    }
  }
}
