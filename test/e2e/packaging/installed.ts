import { lstatSync, readdirSync } from "node:fs";
import { join } from "node:path";

export function pathsIn(folder: string) {
  return readdirSync(folder, { recursive: true, encoding: "utf8" }).map((name) =>
    join(folder, name),
  );
}

/** What `du -sm` gives on a disk with blocks of 4 KB, whatever disk this is. */
export function megabytesIn(folder: string) {
  const blocks = pathsIn(folder).map((path) => {
    const stats = lstatSync(path);
    return stats.isFile() ? Math.ceil(stats.size / 4096) : 1;
  });
  return blocks.reduce((sum, count) => sum + count) / 256;
}

/** Makes a Node program list every module that it has loaded, as it ends. */
export const LIST_MODULES = `process.on("exit", () => console.error(Object.keys(require.cache).join("\\n")));`;

/** Prints those of the calls, given as JSON, that their kind's client does not have. */
export const MISSING_CALLS = `
const root = require("node:path").dirname(require.resolve("pulumi-tag-policy/package.json"));
const { KINDS } = require(root + "/dist/src/kinds");
const isMissing = ([client, call]) => {
  const sdk = KINDS.find(({ service }) => service.client === client).service.load();
  return !sdk[client] || !sdk[call + "Command"];
};
console.log(JSON.stringify(JSON.parse(process.argv[1]).filter(isMissing)));
`;
