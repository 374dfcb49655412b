const { readFileSync, readdirSync } = require("node:fs");
const { join } = require("node:path");

const ROOT = join(__dirname, "..", "..");
const manifest = require("../../package.json");

function read(path) {
  return readFileSync(join(ROOT, path), "utf8");
}

/** The text of each source file, by its path from the top of the clone. */
function readSources() {
  const paths = ["provider", "src"].flatMap((folder) =>
    readdirSync(join(ROOT, folder), { recursive: true })
      .filter((name) => name.endsWith(".ts") && !name.endsWith(".d.ts"))
      .map((name) => `${folder}/${name.replaceAll("\\", "/")}`),
  );
  return new Map(paths.sort().map((path) => [path, read(path)]));
}

function compilerOptions() {
  const ts = require("typescript");
  const { config } = ts.parseConfigFileTextToJson("tsconfig.json", read("tsconfig.json"));
  return ts.convertCompilerOptionsFromJson(config.compilerOptions, ROOT).options;
}

/** `@smithy/core` for `@smithy/core/client`. */
function packageOf(specifier) {
  return /^(@[^/]+\/)?[^/]+/.exec(specifier)[0];
}

/** Whether users install this package together with ours. */
function isDependency(name) {
  return name in manifest.dependencies;
}

/** Matches where a service loads its client. The group is the package. */
const CLIENT_REQUIRE = /\brequire\(\s*"(@aws-sdk\/client-[\w-]+)",?\s*\)/g;

/** Where in `dist` the bundle of a client goes. */
function bundlePath(client) {
  return `clients/${client.replace("@aws-sdk/client-", "")}.js`;
}

module.exports = {
  CLIENT_REQUIRE,
  ROOT,
  bundlePath,
  compilerOptions,
  isDependency,
  manifest,
  packageOf,
  read,
  readSources,
};
