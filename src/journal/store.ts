import { constants, mkdir, open, readdir, readFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import { BucketFolder } from "../aws/bucket-folder";
import type { Scope } from "../aws/calls/scope";
import { chunks } from "../lists";
import { compareText } from "../tags";

/** Where journals are kept: one folder per account, and in it the runs. */
export interface Store {
  accounts(): Promise<string[]>;
  runs(accountId: string): Promise<string[]>;
  /** The run's text, in the parts that it was stored as. Past `mostParts`, only the last is added. */
  read(accountId: string, run: string, mostParts: number): Promise<string[]>;
  /** Resolves once the text would survive a crash. `part` counts from 0. */
  append(accountId: string, run: string, part: number, text: string): Promise<void>;
}

export function openStore(home: Scope, location: string): Store {
  const [, bucket, prefix] = /^s3:\/\/([^/]+)\/?(.*)$/.exec(location) ?? [];
  if (bucket === undefined) return folderStore(location);
  const folder = new BucketFolder(home, bucket);
  return bucketStore(folder, prefix ? `${prefix}/` : "");
}

/** `ACCOUNT/RUN.jsonl` */
function folderStore(root: string): Store {
  const fileOf = (accountId: string, run: string): string => join(root, accountId, `${run}.jsonl`);
  const namesIn = (folder: string): Promise<string[]> =>
    readdir(folder).catch((error: unknown) => {
      if ((error as NodeJS.ErrnoException).code === "ENOENT") return [];
      throw error;
    });
  return {
    accounts: () => namesIn(root),
    runs: async (accountId) =>
      (await namesIn(join(root, accountId))).flatMap(
        (name) => /^(.+)\.jsonl$/.exec(name)?.[1] ?? [],
      ),
    read: async (accountId, run) => [await readFile(fileOf(accountId, run), "utf8")],
    async append(accountId, run, part, text) {
      const path = fileOf(accountId, run);
      if (part === 0) await mkdir(dirname(path), { recursive: true });
      // Not "a" throughout: a journal that was deleted in mid-run must not restart without its head.
      const file = await open(path, part === 0 ? "ax" : constants.O_WRONLY | constants.O_APPEND);
      try {
        await file.appendFile(text);
        await file.datasync();
      } finally {
        await file.close();
      }
      if (part === 0) await Promise.all([dirname(path), root, dirname(root)].map(syncFolder));
    },
  };
}

/** A new file survives a power cut only once its folder is flushed too. Not every system can. */
async function syncFolder(path: string): Promise<void> {
  const folder = await open(path, "r").catch(() => undefined);
  await folder?.sync().catch(() => undefined);
  await folder?.close();
}

/** `ACCOUNT/RUN/000000.jsonl`, and so on, as objects cannot be appended to. */
function bucketStore(folder: BucketFolder, prefix: string): Store {
  return {
    accounts: () => folder.names(prefix),
    runs: (accountId) => folder.names(`${prefix}${accountId}/`),
    async read(accountId, run, mostParts) {
      const base = `${prefix}${accountId}/${run}/`;
      const parts: string[] = [];
      const all = (await folder.names(base)).sort(compareText);
      const wanted = all.filter((_, index) => index < mostParts || index === all.length - 1);
      for (const names of chunks(wanted, 16)) {
        parts.push(...(await Promise.all(names.map((name) => folder.read(base + name)))));
      }
      return parts;
    },
    append: (accountId, run, part, text) =>
      folder.create(`${prefix}${accountId}/${run}/${String(part).padStart(6, "0")}.jsonl`, text),
  };
}
