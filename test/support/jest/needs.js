const { existsSync, readFileSync } = require("node:fs");
const { dirname, join, resolve, sep } = require("node:path");

const ROOT = resolve(__dirname, "..", "..", "..");
const HELPERS = ["test", "bench", "scripts", "examples/demo"].map((name) => join(ROOT, name) + sep);
// These name every tool, whether or not their importer uses it.
const TOOLS = join(ROOT, "scripts", "tools") + sep;

/** What a suite needs, and the words in it or in its helpers that give that away. */
const SIGNS = {
  build: /["'`/]dist["'`/]|\bpulumiFolder\(/,
  // A project that is packed, or written in TypeScript as the examples are.
  types: /^(?=.*\bpulumiFolder\()(?=.*(\bpack\(|\btsconfig\.json|["'`]examples["'`/]))/s,
  pulumiFolder: /\bpulumiFolder\(/,
  motoPython: /\bmotoPython\(/,
  chromiumPath: /\bchromiumPath\(/,
  actionlintPath: /\bactionlintPath\(/,
  node22Folder: /\bnode22Folder\(/,
  bunPath: /\bbunPath\(/,
  pnpmPath: /\bpnpmPath\(/,
};

/** The source of a suite and of all its helpers. */
function sourceOf(suite) {
  const files = new Set([suite]);
  let text = "";
  for (const file of files) {
    const source = readFileSync(file, "utf8");
    text += source;
    for (const [, name] of source.matchAll(/(?:from |require\.resolve\()"(\.[^"]*)"/g)) {
      const base = resolve(dirname(file), name);
      const helper = [`${base}.ts`, join(base, "index.ts")].find((path) => existsSync(path));
      if (HELPERS.some((folder) => helper?.startsWith(folder)) && !helper.startsWith(TOOLS))
        files.add(helper);
    }
  }
  return text;
}

/** What must be there before a suite starts: `build`, its `types`, and functions of `scripts/tools`. */
function needsOf(suite) {
  const source = sourceOf(suite);
  return Object.keys(SIGNS).filter((need) => SIGNS[need].test(source));
}

module.exports = { needsOf, sourceOf };
