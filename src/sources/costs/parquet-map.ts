import type * as Parquet from "hyparquet" with { "resolution-mode": "import" };
import type * as Column from "hyparquet/src/column.js" with { "resolution-mode": "import" };
import type * as Page from "hyparquet/src/datapage.js" with { "resolution-mode": "import" };

/* eslint-disable @typescript-eslint/no-require-imports -- They are ES modules. */
const { parquetHeader, readPage } = require("hyparquet/src/column.js") as typeof Column;
const { decompressPage, readDataPage, readDataPageV2 } =
  require("hyparquet/src/datapage.js") as typeof Page;
/* eslint-enable @typescript-eslint/no-require-imports */

type Decoder = Parameters<typeof readPage>[2];

interface MapColumn {
  readonly file: Parquet.AsyncBuffer;
  readonly schema: Parquet.SchemaTree;
  readonly group: Parquet.RowGroup;
  readonly column: string;
  readonly compressors: Parquet.Compressors;
}

/** A key or a value. A row with an empty map has one entry, without text. */
interface Entry {
  startsRow: boolean;
  json: string | undefined;
}

/**
 * Each row of a column of maps, as JSON text. The library's own reader builds the maps of a whole
 * row group at once, at a kilobyte each, so this calls its page decoders instead.
 */
export async function mapsAsJson(source: MapColumn): Promise<Iterator<string, undefined>> {
  const [keys, values] = [await entriesOf(source, 0), await entriesOf(source, 1)];
  return (function* () {
    let pairs: string | undefined;
    for (const key of keys) {
      const value = values.next().value?.json ?? "null";
      if (key.startsRow && pairs !== undefined) yield `{${pairs}}`;
      const pair = key.json === undefined ? "" : `${key.json}:${value}`;
      pairs = key.startsRow ? pair : `${pairs ?? ""},${pair}`;
    }
    yield `{${pairs ?? ""}}`;
    return undefined;
  })();
}

/** The keys, which are a map's first field, or the values. */
async function entriesOf(
  { file, schema, group, column, compressors }: MapColumn,
  field: 0 | 1,
): Promise<Generator<Entry, undefined>> {
  const map = schema.children.find(({ element }) => element.name === column);
  const pair = map?.children[0];
  const leaf = pair?.children[field];
  const chunk = group.columns.find(
    ({ meta_data }) => meta_data?.path_in_schema.join() === leaf?.path.join(),
  )?.meta_data;
  if (!map || !pair || !leaf || chunk?.type !== "BYTE_ARRAY") {
    throw new Error(`${column} is not a map of text`);
  }
  // Some writers give 0 for a dictionary that is not there.
  const start = Number(chunk.dictionary_page_offset) || Number(chunk.data_page_offset);
  const bytes = await file.slice(start, start + Number(chunk.total_compressed_size));
  const schemaPath = [schema, map, pair, leaf];
  const decoder = { ...chunk, element: leaf.element, schemaPath, compressors };
  return decode(new DataView(bytes), decoder as unknown as Decoder);
}

function* decode(view: DataView, decoder: Decoder): Generator<Entry, undefined> {
  const reader = { view, offset: 0 };
  // One object for all entries, of which there are millions.
  const entry: Entry = { startsRow: true, json: undefined };
  let dictionary: string[] = [];
  while (reader.offset < view.byteLength - 1) {
    const header = parquetHeader(reader);
    if (header.type === "DICTIONARY_PAGE") {
      const { data = [] } = readPage(reader, header, decoder, undefined, undefined, 0);
      dictionary = Array.from<unknown, string>(data, asJson);
      continue;
    }
    const bytes = new Uint8Array(view.buffer, reader.offset, header.compressed_page_size);
    reader.offset += bytes.length;
    const { repetitions, places, texts } = decodePage(bytes, header, decoder, dictionary);
    for (let index = 0; index < repetitions.length; index++) {
      const place = places[index] ?? NO_TEXT;
      entry.startsRow = repetitions[index] === 0;
      entry.json = place === NO_TEXT ? undefined : texts[place];
      yield entry;
    }
  }
  return undefined;
}

const NO_TEXT = -1;

/** Each entry's repetition level, and its place in `texts`. Typed arrays keep the heap small. */
function decodePage(
  bytes: Uint8Array,
  header: Parquet.PageHeader,
  decoder: Decoder,
  dictionary: readonly string[],
): { repetitions: Uint8Array; places: Int32Array; texts: readonly string[] } {
  const { repetitionLevels, definitionLevels, dataPage } = header.data_page_header
    ? readDataPage(
        decompressPage(bytes, header.uncompressed_page_size, decoder.codec, decoder.compressors),
        header.data_page_header,
        decoder,
      )
    : readDataPageV2(bytes, header, decoder);
  const levelOfText = decoder.schemaPath
    .slice(1)
    .filter(({ element }) => element.repetition_type !== "REQUIRED").length;
  const isCoded = typeof dataPage[0] === "number";
  let next = 0;
  const places = new Int32Array(repetitionLevels.length).map((_, index) => {
    // The levels are left out where every entry has text.
    if ((definitionLevels?.[index] ?? levelOfText) !== levelOfText) return NO_TEXT;
    return isCoded ? Number(dataPage[next++]) : next++;
  });
  const texts = isCoded ? dictionary : Array.from<unknown, string>(dataPage, asJson);
  return { repetitions: new Uint8Array(repetitionLevels), places, texts };
}

const UTF8 = new TextDecoder();

function asJson(bytes: unknown): string {
  return JSON.stringify(UTF8.decode(bytes as Uint8Array));
}
