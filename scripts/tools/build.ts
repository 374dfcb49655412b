import { mkdirSync, readdirSync, statSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../../test/support/root";
import { runOrThrow } from "../../test/support/run";
import { announced, exclusively } from "./cache";

const STAMP = join(ROOT, "dist", ".built");

/** Brings `dist` up to date, and takes no time if it is. */
export async function build() {
  mkdirSync(join(ROOT, "dist"), { recursive: true });
  await exclusively(STAMP, async () => {
    if (inputs().every((path) => changedAt(path) < changedAt(STAMP))) return;
    const started = new Date();
    await announced("Building the package", () =>
      runOrThrow("npm", ["run", "--silent", "build"], { cwd: ROOT, env: process.env }),
    );
    writeFileSync(STAMP, "");
    // A file that was saved during the build must count as newer.
    utimesSync(STAMP, started, started);
  });
}

function inputs() {
  const sources = ["src", "provider"].flatMap((folder) =>
    readdirSync(join(ROOT, folder), { recursive: true, encoding: "utf8" }).map((name) =>
      join(folder, name),
    ),
  );
  return [...sources, "tsconfig.json", "tsconfig.build.json"].map((name) => join(ROOT, name));
}

function changedAt(path: string) {
  return statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
}
