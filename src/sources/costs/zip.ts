import { Readable } from "node:stream";
import { fromRandomAccessReaderPromise, RandomAccessReader } from "yauzl";
import type { Reading } from "./columns";
import { readCsv } from "./csv";
import { bytesOf, costError, isPartOfExport, type CostFile } from "./files";

class Ranges extends RandomAccessReader {
  constructor(private readonly file: CostFile) {
    super();
  }

  override _readStreamForRange(start: number, end: number): Readable {
    return Readable.from(bytesOf(this.file, start, end), { objectMode: false });
  }
}

/** Every CSV file in the archive. */
export async function readZip(file: CostFile, reading: Reading): Promise<void> {
  const archive = await fromRandomAccessReaderPromise(new Ranges(file), file.size);
  let tables = 0;
  for await (const entry of archive.eachEntry()) {
    if (!isPartOfExport(entry.fileName) || !/\.csv$/i.test(entry.fileName)) continue;
    tables += 1;
    const bytes = await archive.openReadStreamPromise(entry);
    await readCsv(`${file.path} (${entry.fileName})`, bytes, reading);
  }
  if (tables === 0) {
    throw costError(file.path, "it holds no CSV file. If it is a workbook, save it as CSV.");
  }
}
