import { createHash } from "node:crypto";
import { existsSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { lock } from "proper-lockfile";

export interface Recipe {
  name: string;
  /** All that decides what gets installed. Another value gets another folder. */
  version: string;
  /** Tells the person who waits what is going on. */
  doing: string;
  install(folder: string): Promise<unknown>;
}

function cacheFolder() {
  const { TAG_POLICY_TOOLS, XDG_CACHE_HOME } = process.env;
  return TAG_POLICY_TOOLS || join(XDG_CACHE_HOME || join(homedir(), ".cache"), "pulumi-tag-policy");
}

// Written last, so that an interrupted install is never taken for a whole one.
const RECEIPT = ".installed";

function folderOf({ name, version }: Recipe) {
  const digest = createHash("sha256").update(`${process.platform} ${process.arch} ${version}`);
  return join(cacheFolder(), `${name}-${digest.digest("hex").slice(0, 12)}`);
}

/** The folder that holds a tool, if some run has installed it. */
export function installed(recipe: Recipe) {
  const folder = folderOf(recipe);
  return existsSync(join(folder, RECEIPT)) ? folder : undefined;
}

/** The folder that holds a tool, which is installed there unless some run has done so already. */
export async function cached(recipe: Recipe): Promise<string> {
  const folder = folderOf(recipe);
  if (installed(recipe)) return folder;

  mkdirSync(cacheFolder(), { recursive: true });
  await exclusively(folder, async () => {
    if (installed(recipe)) return;
    rmSync(folder, { recursive: true, force: true });
    mkdirSync(folder);
    await announced(recipe.doing, () => recipe.install(folder));
    writeFileSync(join(folder, RECEIPT), "");
  });
  return folder;
}

/** Does `work` while no other process works on `path`. A killed process's lock lapses. */
export async function exclusively(path: string, work: () => Promise<unknown>) {
  const release = await acquire(path);
  try {
    await work();
  } finally {
    await release();
  }
}

async function acquire(path: string) {
  for (let attempt = 0; ; attempt++) {
    try {
      return await lock(path, { realpath: false, stale: 60_000, update: 5_000 });
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "ELOCKED") throw error;
      if (attempt === 8) say(`Waiting for another run to finish with ${path}`);
      await new Promise((resolve) => setTimeout(resolve, 250));
    }
  }
}

/** Says what a long step is, and now and then that it is still going. */
export async function announced(doing: string, work: () => Promise<unknown>) {
  say(`${doing} ...`);
  const started = Date.now();
  const reminder = setInterval(() => {
    say(`  still at it, after ${Math.round((Date.now() - started) / 1000)} s`);
  }, 30_000);
  try {
    await work();
  } finally {
    clearInterval(reminder);
  }
}

export function say(line: string) {
  process.stderr.write(`${line}\n`);
}
