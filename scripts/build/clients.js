// Bundles each AWS client that the source requires and users do not install, with only the commands
// that the source names.
const { existsSync, readFileSync, readdirSync } = require("node:fs");
const { join, relative, sep } = require("node:path");
const { noticeOf } = require("./notices");
const { CLIENT_REQUIRE, ROOT, bundlePath, isDependency, packageOf } = require("./project");

const ACTION = /["'`]([A-Z][A-Za-z0-9]+)["'`]/g;

async function bundleClients(sources, dist) {
  const text = [...sources.values()].join("\n");
  const found = (pattern) => new Set(Array.from(text.matchAll(pattern), ([, name]) => name));
  const actions = found(ACTION);
  const entries = [...found(CLIENT_REQUIRE)]
    .filter((client) => !isDependency(client))
    .map((client) => ({ client, entry: entryOf(client, actions) }));
  const outdated = entries.filter(({ client, entry }) => !dist.keep(client, entry));
  await Promise.all(
    outdated.map(async ({ client, entry }) =>
      dist.write(client, entry, await bundle(client, entry)),
    ),
  );
}

/** A module that exports the client's class, and those of `actions` that it has. */
function entryOf(client, actions) {
  const folder = join(ROOT, "node_modules", client, "dist-es");
  if (!existsSync(folder)) {
    throw new Error(`The source requires ${client}. Run: npm install --save-dev ${client}`);
  }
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

async function bundle(client, entry) {
  const path = bundlePath(client);
  const notice = path.replace(/\.js$/, ".NOTICE.txt");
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
      js: `// Built from ${client}. For copyright and licences, see ${notice.split("/")[1]}.`,
    },
    plugins: [sharedPackages, removableSchemas],
    metafile: true,
    write: false,
    logLevel: "silent",
  });
  const [{ inputs }] = Object.values(metafile.outputs);
  return { [path]: outputFiles[0].text, [notice]: noticeOf(Object.keys(inputs)) };
}

/** Leaves out what users install anyway, so that all clients share one copy of the SDK's core. */
const sharedPackages = {
  name: "shared-packages",
  setup(build) {
    build.onResolve({ filter: /^@(aws-sdk|smithy)\// }, ({ path, resolveDir }) => {
      const name = packageOf(path);
      if (!isDependency(name)) return undefined;
      return ALWAYS_SHARED.includes(name) || !hasOwnCopy(resolveDir, name)
        ? { external: true, sideEffects: false }
        : undefined;
    });
  },
};

/** Every client is given its credentials, so which version it would find them with is of no matter. */
const ALWAYS_SHARED = ["@aws-sdk/credential-provider-node"];

/** Whether npm installed another version for this importer, as it does for an old client. */
function hasOwnCopy(importerFolder, name) {
  const steps = relative(ROOT, importerFolder).split(sep);
  return steps.some((_, last) =>
    existsSync(join(ROOT, ...steps.slice(0, last + 1), "node_modules", name)),
  );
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

module.exports = { bundleClients };
