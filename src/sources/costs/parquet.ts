import type * as Parquet from "hyparquet" with { "resolution-mode": "import" };
import type * as Compressors from "hyparquet-compressors" with { "resolution-mode": "import" };
import { remembered } from "../../lists";
import type { OpenTable } from "./columns";
import { readWhole, type CostFile } from "./files";

/* eslint-disable @typescript-eslint/no-require-imports -- They are ES modules. */
const { parquetRead, parquetScan, parquetSchema } = require("hyparquet") as typeof Parquet;
const { compressors } = require("hyparquet-compressors") as typeof Compressors;
/* eslint-enable @typescript-eslint/no-require-imports */

/** One row group can hold the whole file. */
const ROWS_AT_ONCE = 10_000;
const USUAL_PAGE_BYTES = 1024 * 1024;

/** Times as numbers: a `Date` for each cell would take most of the memory. */
const PARSERS = {
  timestampFromMilliseconds: (time: bigint): number => Number(time),
  timestampFromMicroseconds: (time: bigint): number => Number(time / 1000n),
  timestampFromNanoseconds: (time: bigint): number => Number(time / 1_000_000n),
  dateFromDays: (days: number): number => days * 86_400_000,
};

/** Reads only the columns that count, some rows at a time. */
export async function readParquet(source: CostFile, open: OpenTable): Promise<void> {
  // The parts of one row group share its bytes.
  const fetched = new Map<string, Promise<ArrayBuffer>>();
  const file: Parquet.AsyncBuffer = {
    byteLength: source.size,
    slice: (start, end = source.size) =>
      remembered(fetched, [start, end].join(), async () => {
        return new Uint8Array(await readWhole(source, start, Math.min(end, source.size))).buffer;
      }),
  };
  const scan = await parquetScan({ file, compressors, parsers: PARSERS });
  const header = parquetSchema(scan.metadata).children.map(({ element }) => element.name);
  const { layout, add, addTags } = open({ path: source.path, header, unit: "row" });
  const tags = header[layout.tags ?? -1];
  const wanted = new Set(Object.values(layout).filter((index) => index !== layout.tags));

  let groupEnd = 0;
  for (const group of scan.metadata.row_groups) {
    const groupStart = groupEnd;
    groupEnd += Number(group.num_rows);
    const steps = header.map((name, index) => (wanted.has(index) ? stepOf(group, name) : 0));
    const parts: ArrayLike<unknown>[] = [];
    let row = 0;
    const cell = (column: number): unknown => parts[column]?.[row % (steps[column] ?? 1)];
    for (; groupStart + row < groupEnd; row++) {
      if (row % ROWS_AT_ONCE === 0) {
        for (const [index, column] of header.entries()) {
          const step = steps[index];
          if (!step || row % step !== 0) continue;
          const rowStart = groupStart + row;
          const rowEnd = Math.min(rowStart + step, groupEnd);
          parts[index] = await scan.readColumn({ column, rowStart, rowEnd });
        }
      }
      add(cell, groupStart + row + 1);
    }
    if (tags !== undefined) {
      const keys = await keysInDictionary(file, scan.metadata, group, tags);
      const range = { column: tags, rowStart: groupStart, rowEnd: groupEnd };
      for (const cell of keys ? [keys] : await scan.readColumn(range)) addTags(cell);
    }
    fetched.clear();
  }
}

/** How many rows of a column to read at once. Fewer than a page has would decode it again and again. */
function stepOf(group: Parquet.RowGroup, column: string): number {
  const chunk = group.columns.find((it) => it.meta_data?.path_in_schema[0] === column)?.meta_data;
  const pages =
    chunk?.encoding_stats
      ?.filter(({ page_type }) => page_type !== "DICTIONARY_PAGE")
      .reduce((sum, { count }) => sum + count, 0) ??
    Number(chunk?.total_uncompressed_size ?? 0) / USUAL_PAGE_BYTES;
  return ROWS_AT_ONCE * Math.ceil(Number(group.num_rows) / Math.max(pages, 1) / ROWS_AT_ONCE);
}

/**
 * All the keys of a map column in one row group, as one map. The library would build a map for
 * every row at once, at a kilobyte each. So it is shown a file that ends after the keys'
 * dictionary, and the strings are noted as it decodes them.
 */
async function keysInDictionary(
  file: Parquet.AsyncBuffer,
  metadata: Parquet.FileMetaData,
  group: Parquet.RowGroup,
  column: string,
): Promise<Record<string, true> | undefined> {
  const chunk = group.columns.find(({ meta_data }) => {
    const [name, , part] = meta_data?.path_in_schema ?? [];
    return name === column && part === "key";
  })?.meta_data;
  if (!chunk?.dictionary_page_offset) return undefined;
  const total_compressed_size = chunk.data_page_offset - chunk.dictionary_page_offset;
  if (total_compressed_size <= 0) return undefined;

  const keys: string[] = [];
  const meta_data = { ...chunk, path_in_schema: ["key"], total_compressed_size };
  await parquetRead({
    file,
    compressors,
    parsers: { stringFromBytes: (bytes) => keys.push(Buffer.from(bytes).toString()) },
    metadata: {
      ...metadata,
      num_rows: group.num_rows,
      schema: [
        { name: "root", num_children: 1 },
        { name: "key", type: "BYTE_ARRAY", converted_type: "UTF8", repetition_type: "REQUIRED" },
      ],
      row_groups: [{ ...group, columns: [{ file_offset: 0n, meta_data }] }],
    },
  });
  return Object.fromEntries(keys.map((key) => [key, true]));
}
