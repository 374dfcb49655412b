// Bundles each package that the source requires and users do not install: an AWS name with only
// the commands that the source names, and any other whole.
const { existsSync, readFileSync, readdirSync, realpathSync } = require("node:fs");
const { createRequire } = require("node:module");
const { join } = require("node:path");
const { noticeOf } = require("./notices");
const { CLIENT, ROOT, bundlePath, isInstalled, packageOf } = require("./project");

const ACTION = /["'`]([A-Z][A-Za-z0-9]+)["'`]/g;
const PACKAGE_FOLDER = /^.*node_modules\/(@[^/]+\/)?[^/]+/;

async function writeBundles(names, sources, dist) {
  const text = [...sources.values()].join("\n");
  const actions = new Set(Array.from(text.matchAll(ACTION), ([, action]) => action));
  const entries = names.map((name) => ({ name, entry: entryOf(name, actions) }));
  const outdated = entries.filter(({ name, entry }) => !dist.keep(name, entry));
  await Promise.all(
    outdated.map(async ({ name, entry }) => {
      const { code, packages } = await bundle(name, entry);
      dist.write(name, entry, { [bundlePath(name)]: code }, packages);
    }),
  );
  const packages = [...new Set(entries.flatMap(({ name }) => dist.noteOf(name)))].sort();
  if (!dist.keep("notice", packages)) {
    dist.write("notice", packages, { "NOTICE.txt": noticeOf(packages) });
  }
}

/** A module that exports what the bundle is to hold. */
function entryOf(name, actions) {
  if (!existsSync(join(ROOT, "node_modules", name))) {
    throw new Error(`The source requires ${name}. Run: npm install --save-dev ${name}`);
  }
  return name.startsWith(CLIENT) ? clientEntry(name, actions) : `export * from "${name}";`;
}

/** Exports the client's class, and those of `actions` that it has. */
function clientEntry(client, actions) {
  const folder = join(ROOT, "node_modules", client, "dist-es");
  const modulesIn = (path) => readdirSync(join(folder, path)).map((name) => name.slice(0, -3));
  const modules = [
    ...modulesIn(".").filter((name) => name.endsWith("Client")),
    ...modulesIn("commands")
      .filter((name) => actions.has(name.replace(/Command$/, "")))
      .map((name) => `commands/${name}`),
  ];
  // Past the package's index, which would have every command parsed.
  const from = (path) => `./node_modules/${client}/dist-es/${path}.js`;
  return modules
    .map((path) => `export { ${path.split("/").at(-1)} } from "${from(path)}";`)
    .join("\n");
}

/** Gives the code, and the folders of the packages that it is made from. */
async function bundle(name, entry) {
  const { outputFiles, metafile } = await require("esbuild").build({
    stdin: { contents: entry, resolveDir: ROOT },
    absWorkingDir: ROOT,
    bundle: true,
    platform: "node",
    target: "node20",
    format: "cjs",
    // Only ES modules can be cut down to what is used.
    mainFields: ["module", "main"],
    minify: true,
    banner: {
      js: `// Built from ${packageOf(name)}. For copyright and licences, see dist/NOTICE.txt.`,
    },
    plugins: [sharedPackages, removableSchemas],
    metafile: true,
    write: false,
    logLevel: "silent",
  });
  const [{ inputs }] = Object.values(metafile.outputs);
  const folders = Object.keys(inputs).flatMap((path) => PACKAGE_FOLDER.exec(path)?.[0] ?? []);
  return { code: outputFiles[0].text, packages: [...new Set(folders)] };
}

/** Leaves out what users install anyway, so that all clients share one copy of the SDK's core. */
const sharedPackages = {
  name: "shared-packages",
  setup(build) {
    build.onResolve({ filter: /^@(aws-sdk|smithy)\// }, ({ path, resolveDir }) => {
      const name = packageOf(path);
      if (!isInstalled(name)) return undefined;
      return ALWAYS_SHARED.includes(name) || copyFor(resolveDir, name) === copyFor(ROOT, name)
        ? { external: true, sideEffects: false }
        : undefined;
    });
  },
};

/** Every client is given its credentials, so which version it would find them with is of no matter. */
const ALWAYS_SHARED = ["@aws-sdk/credential-provider-node"];

/** The copy of a package that a module in `folder` gets. An old client has copies of its own. */
function copyFor(folder, name) {
  const places = createRequire(join(folder, "index.js")).resolve.paths(name);
  return realpathSync(places.map((place) => join(place, name)).find(existsSync));
}

/**
 * A client has the schemas of all its calls in one module. They hold computed keys, so esbuild
 * keeps the unused ones unless each is marked as free of side effects.
 */
const removableSchemas = {
  name: "removable-schemas",
  setup(build) {
    build.onLoad({ filter: /[\\/]schemas[\\/]schemas_\d+\.js$/ }, ({ path }) => ({
      contents: readFileSync(path, "utf8").replace(
        /^((?:export )?var [\w$]+ = )(\[[^;]*\]);$/gm,
        "$1/* @__PURE__ */ (() => $2)();",
      ),
    }));
  },
};

module.exports = { writeBundles };
