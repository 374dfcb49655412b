import { closeSync, openSync, readSync } from "node:fs";

const CHUNK_BYTES = 64 * 1024;

/** Nothing, if the file is larger. It counts as it reads, because a pipe has no size to ask for. */
export function readAtMost(path: string, maxBytes: number): Buffer | undefined {
  const chunks: Buffer[] = [];
  const descriptor = openSync(path, "r");
  try {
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
