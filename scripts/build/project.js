const { readFileSync, readdirSync } = require("node:fs");
const { isBuiltin } = require("node:module");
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

/** Whether users have what this specifier names. */
function isInstalled(specifier) {
  const name = packageOf(specifier);
  return isBuiltin(specifier) || name in manifest.dependencies || name in manifest.peerDependencies;
}

const CLIENT = "@aws-sdk/client-";

function isBundled(name) {
  const isDeclared = packageOf(name) in manifest.devDependencies || name.startsWith(CLIENT);
  return isDeclared && !isInstalled(name);
}

/** Where in `dist` the bundle of a package goes. */
function bundlePath(name) {
  return name.startsWith(CLIENT)
    ? `clients/${name.slice(CLIENT.length)}.js`
    : `libraries/${name.replace(/\.js$/, "")}.js`;
}

module.exports = {
  CLIENT,
  ROOT,
  bundlePath,
  compilerOptions,
  isBundled,
  isInstalled,
  manifest,
  packageOf,
  read,
  readSources,
};
