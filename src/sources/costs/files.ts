import { open, readdir, stat } from "node:fs/promises";
import { join, sep } from "node:path";
import { throwIfStopped, type Context } from "../../aws/calls/context";
import { TagPolicyError } from "../../errors";
import { numeral } from "../../words";

/** A file on disk or an object in S3. It is read in ranges, so that none is held whole. */
export interface CostFile {
  /** Absolute, with `/` between folders. */
  readonly path: string;
  readonly size: number;
  readonly modified: number;
  /** The bytes from `start` up to `end`, which lies within the file. */
  readonly read: (start: number, end: number) => Promise<Buffer>;
}

export const DATA_EXTENSION = /(\.(csv|tsv|snappy|gz|zip|parquet))+$/i;
export const MANIFEST = /manifest\.json$/i;

/** Ten years of three deliveries a day, in 40 parts each, are fewer. */
const MAX_FILES = 500_000;
const RANGE_BYTES = 4 * 1024 * 1024;

export function costError(path: string, problem: string): TagPolicyError {
  return new TagPolicyError("invalid-input", `Cannot read costs from ${path}: ${problem}`);
}

export function checkFileCount(location: string, count: number): void {
  if (count <= MAX_FILES) return;
  throw costError(
    location,
    `it holds more than ${numeral(MAX_FILES)} files. Name one export's folder, or one month's.`,
  );
}

/** Not hidden files, nor the table in which AWS tells Athena whether a delivery is complete. */
export function isPartOfExport(relativePath: string): boolean {
  if (/(^|\/)(\.|__MACOSX\/|cost_and_usage_data_status\/)/.test(relativePath)) return false;
  return DATA_EXTENSION.test(relativePath) || MANIFEST.test(relativePath);
}

/** The bytes in order. The next range is fetched while this one is worked on. */
export async function* bytesOf(file: CostFile, start = 0, end = file.size): AsyncGenerator<Buffer> {
  const fetch = (from: number): Promise<Buffer> | undefined => {
    if (from >= end) return undefined;
    const range = file.read(from, Math.min(from + RANGE_BYTES, end));
    // Nobody awaits it if the reader stops first.
    range.catch(() => undefined);
    return range;
  };
  for (let from = start, next = fetch(from); next;) {
    const bytes = await next;
    from += RANGE_BYTES;
    next = fetch(from);
    yield bytes;
  }
}

export async function readWhole(file: CostFile, start = 0, end = file.size): Promise<Buffer> {
  const ranges: Buffer[] = [];
  for await (const bytes of bytesOf(file, start, end)) ranges.push(bytes);
  return Buffer.concat(ranges);
}

/** The file itself, whatever its name, or the export's files anywhere under the folder. */
export async function filesOnDisk(location: string, context: Context): Promise<CostFile[]> {
  const found = await stat(location).catch((error: unknown) => {
    if ((error as { code?: string }).code !== "ENOENT") throw error;
    throw costError(location, "there is no such file or folder.");
  });
  if (found.isFile()) return [await fileOnDisk(location, context)];
  if (!found.isDirectory()) throw costError(location, "it is a pipe or a device. Name a file.");
  const names = await readdir(location, { recursive: true });
  checkFileCount(location, names.length);
  const files: CostFile[] = [];
  for (const name of names.filter((it) => isPartOfExport(it.replaceAll(sep, "/")))) {
    const path = join(location, name);
    if ((await stat(path)).isFile()) files.push(await fileOnDisk(path, context));
  }
  return files;
}

async function fileOnDisk(path: string, context: Context): Promise<CostFile> {
  const { size, mtimeMs } = await stat(path);
  return {
    path: path.replaceAll(sep, "/"),
    size,
    modified: mtimeMs,
    async read(start, end) {
      throwIfStopped(context);
      const handle = await open(path);
      try {
        const bytes = Buffer.allocUnsafe(end - start);
        const { bytesRead } = await handle.read(bytes, 0, bytes.length, start);
        if (bytesRead < bytes.length) throw costError(path, "it changed while it was read.");
        return bytes;
      } finally {
        await handle.close();
      }
    },
  };
}
