import { closeSync, fstatSync, openSync, readSync } from "node:fs";
import { getHeapStatistics } from "node:v8";
import { numeral } from "../words";

const CHUNK_BYTES = 64 * 1024;
/** Node aborts well before its heap is full, and the run still needs some of it. */
const USABLE_HEAP = 0.75;
/** The part of the heap's limit that holds only new objects. */
const YOUNG_HEAP_BYTES = 48 * 1024 * 1024;
/** A need below this is never refused, however much of the heap the rest of the program has taken. */
export const SMALL_NEED_BYTES = 4 * 1024 * 1024;

/** Node holds no longer text, so no release can have written a larger plan. */
export const MAX_RECORD_BYTES = 512 * 1024 * 1024;

export function megabytes(bytes: number): string {
  return `${numeral(Math.round(bytes / 1024 / 1024))} MB`;
}

/** Why the heap cannot take this many more bytes, if it cannot. Node would abort with no advice. */
export function whyNoRoom(bytes: number): string | undefined {
  if (bytes < SMALL_NEED_BYTES) return undefined;
  const { used_heap_size: used, heap_size_limit: limit } = getHeapStatistics();
  if (used + bytes < (limit - YOUNG_HEAP_BYTES) * USABLE_HEAP) return undefined;
  return (
    `it is too large for Node's memory limit of ${megabytes(limit)}. ` +
    "Raise that limit, in MB, as in NODE_OPTIONS=--max-old-space-size=8192."
  );
}

/** In JSON, each value but the outermost follows one of these, so they count it before it is parsed. */
export const JSON_MARKS = ",[{";

/** How often any of these characters occurs. */
export function marksIn(text: string, marks: string): number {
  let count = 0;
  for (const mark of marks) {
    for (let at = text.indexOf(mark); at !== -1; at = text.indexOf(mark, at + 1)) count++;
  }
  return count;
}

/** Nothing, if the file is larger. It counts as it reads, because a pipe has no size to ask for. */
export function readAtMost(path: string, maxBytes: number): Buffer | undefined {
  const chunks: Buffer[] = [];
  const descriptor = openSync(path, "r");
  try {
    if (fstatSync(descriptor).size > maxBytes) return undefined;
    for (let size = 0; size <= maxBytes;) {
      const chunk = Buffer.allocUnsafe(CHUNK_BYTES);
      const read = readSync(descriptor, chunk);
      if (read === 0) return Buffer.concat(chunks);
      chunks.push(chunk.subarray(0, read));
      size += read;
    }
    return undefined;
  } finally {
    closeSync(descriptor);
  }
}
