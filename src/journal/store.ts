import { constants, mkdir, open, readdir, readFile, stat } from "node:fs/promises";
import { dirname, join } from "node:path";
import { BucketFolder } from "../aws/bucket-folder";
import { Scope } from "../aws/calls/scope";
import { groupBy } from "../lists";
import { parseS3Url } from "../resources";
import { compareText } from "../tags";

/** One file or object of a run. */
export interface Part {
  readonly bytes: number;
  readonly read: () => Promise<string>;
}

/** Where journals are kept. A run's parts are in the order of their writing. */
export interface Store {
  accounts(): Promise<string[]>;
  runs(accountId: string): Promise<string[]>;
  parts(accountId: string, run: string): Promise<Part[]>;
  /** The parts of every run whose name sorts after `stamp`, by name. */
  partsAfter(accountId: string, stamp: string): Promise<Map<string, Part[]>>;
  /** Resolves once the text would survive a crash. `part` counts from 0. */
  append(accountId: string, run: string, part: number, text: string): Promise<void>;
}

export interface BucketPlace {
  readonly folder: BucketFolder;
  /** Empty, or ending in a slash. */
  readonly prefix: string;
}

export function openStore(home: Scope, location: string): Store {
  const place = bucketPlaceOf(home, location);
  return place ? bucketStore(place) : folderStore(location);
}

/** The journal of an organization's member is the caller's, and is reached with its credentials. */
export function bucketPlaceOf(home: Scope, location: string): BucketPlace | undefined {
  const url = parseS3Url(location);
  const aws = new Scope(home.connection.caller ?? home.connection, home.context);
  return url && { folder: new BucketFolder(aws, url.bucket), prefix: url.key && `${url.key}/` };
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
  const parts = async (accountId: string, run: string): Promise<Part[]> => {
    const path = fileOf(accountId, run);
    return [{ bytes: (await stat(path)).size, read: () => readFile(path, "utf8") }];
  };
  return {
    accounts: () => namesIn(root),
    runs,
    parts,
    async partsAfter(accountId, stamp) {
      const later = (await runs(accountId)).filter((run) => compareText(run, stamp) > 0);
      const entries = later.map(async (run) => [run, await parts(accountId, run)] as const);
      return new Map(await Promise.all(entries));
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
  const partsUnder = async (base: string, after = ""): Promise<(Part & { key: string })[]> =>
    (await folder.objects(base, after))
      .filter(({ key }) => key.endsWith(".jsonl"))
      .sort((a, b) => compareText(a.key, b.key))
      .map(({ key, bytes }) => ({ key, bytes, read: () => folder.read(base + key) }));
  const runOf = ({ key }: { key: string }): string => key.replace(/\/.*/, "");
  return {
    accounts: () => folder.names(prefix),
    runs: (accountId) => folder.names(`${prefix}${accountId}/`),
    parts: (accountId, run) => partsUnder(`${prefix}${accountId}/${run}/`),
    // One flat listing, since thousands of small runs would otherwise cost a listing each.
    async partsAfter(accountId, stamp) {
      const runs = groupBy(await partsUnder(`${prefix}${accountId}/`, stamp), runOf);
      return new Map(runs.map((parts) => [runOf(parts[0]), parts]));
    },
    append: (accountId, run, part, text) =>
      folder.create(`${prefix}${accountId}/${run}/${String(part).padStart(6, "0")}.jsonl`, text),
  };
}
