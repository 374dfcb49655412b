import { constants, mkdir, open, readdir, readFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import { BucketFolder } from "../aws/bucket-folder";
import type { Scope } from "../aws/calls/scope";
import { groupBy } from "../lists";
import { parseS3Url } from "../resources";
import { eachAtMost } from "../scan/batches";
import { compareText } from "../tags";

/** Where journals are kept: one folder per account, and in it the runs. */
export interface Store {
  accounts(): Promise<string[]>;
  runs(accountId: string): Promise<string[]>;
  /** The run's text, in the parts that it was stored as. Past `mostParts`, only the last is added. */
  read(accountId: string, run: string, mostParts: number): Promise<string[]>;
  /** The parts of every run whose name sorts after `stamp`, by name. */
  readAfter(accountId: string, stamp: string): Promise<Map<string, string[]>>;
  /** Resolves once the text would survive a crash. `part` counts from 0. */
  append(accountId: string, run: string, part: number, text: string): Promise<void>;
}

export interface BucketPlace {
  readonly folder: BucketFolder;
  /** Empty, or ending in a slash. */
  readonly prefix: string;
}

const READS_AT_ONCE = 32;

export function openStore(home: Scope, location: string): Store {
  const place = bucketPlaceOf(home, location);
  return place ? bucketStore(place) : folderStore(location);
}

export function bucketPlaceOf(home: Scope, location: string): BucketPlace | undefined {
  const url = parseS3Url(location);
  return url && { folder: new BucketFolder(home, url.bucket), prefix: url.key && `${url.key}/` };
}

async function readEach<Text>(
  names: readonly string[],
  read: (name: string) => Promise<Text>,
): Promise<Map<string, Text>> {
  const texts = new Map<string, Text | undefined>(names.map((name) => [name, undefined]));
  await eachAtMost(READS_AT_ONCE, names, async (name) => {
    texts.set(name, await read(name));
  });
  return texts as Map<string, Text>;
}

/** `ACCOUNT/RUN.jsonl` */
function folderStore(root: string): Store {
  const fileOf = (accountId: string, run: string): string => join(root, accountId, `${run}.jsonl`);
  const namesIn = (folder: string): Promise<string[]> =>
    readdir(folder).catch((error: unknown) => {
      if ((error as NodeJS.ErrnoException).code === "ENOENT") return [];
      throw error;
    });
  const runs = async (accountId: string): Promise<string[]> =>
    (await namesIn(join(root, accountId))).flatMap((name) => /^(.+)\.jsonl$/.exec(name)?.[1] ?? []);
  const read = async (accountId: string, run: string): Promise<string[]> => [
    await readFile(fileOf(accountId, run), "utf8"),
  ];
  return {
    accounts: () => namesIn(root),
    runs,
    read,
    async readAfter(accountId, stamp) {
      const later = (await runs(accountId)).filter((run) => compareText(run, stamp) > 0);
      return readEach(later, (run) => read(accountId, run));
    },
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
function bucketStore({ folder, prefix }: BucketPlace): Store {
  return {
    accounts: () => folder.names(prefix),
    runs: (accountId) => folder.names(`${prefix}${accountId}/`),
    async read(accountId, run, mostParts) {
      const base = `${prefix}${accountId}/${run}/`;
      const all = (await folder.names(base)).sort(compareText);
      const wanted = all.filter((_, index) => index < mostParts || index === all.length - 1);
      return [...(await readEach(wanted, (name) => folder.read(base + name))).values()];
    },
    // One flat listing, since thousands of small runs would otherwise cost a listing each.
    async readAfter(accountId, stamp) {
      const base = `${prefix}${accountId}/`;
      const keys = (await folder.keys(base, stamp)).filter((key) => key.endsWith(".jsonl"));
      const texts = await readEach(keys.sort(compareText), (key) => folder.read(base + key));
      const runOf = ([key]: [string, string]): string => key.replace(/\/.*/, "");
      return new Map(
        groupBy(texts, runOf).map((parts) => [runOf(parts[0]), parts.map(([, text]) => text)]),
      );
    },
    append: (accountId, run, part, text) =>
      folder.create(`${prefix}${accountId}/${run}/${String(part).padStart(6, "0")}.jsonl`, text),
  };
}
