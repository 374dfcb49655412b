const { dirname, relative, resolve } = require("node:path");

const ROOT = resolve(__dirname, "..", "..", "..");

/** From the top down. A part may import itself and the parts in the rows below its own. */
const LAYERS = [
  ["provider", "src/cli"],
  ["src/core"],
  ["src/report"],
  ["src/suggest"],
  ["src/reconcile"],
  ["src/rules", "src/aws"],
  ["src/mapping"],
  ["src/duration"],
  ["src/errors", "src/lists", "src/tags"],
];

/** Packages that one part keeps to itself. */
const OWNERS = { "@pulumi/": "provider", "@aws-sdk/": "src/aws", "@smithy/": "src/aws" };

function partOf(path) {
  const name = relative(ROOT, path).replace(/\.[jt]s$/, "");
  return LAYERS.flat().find((part) => `${name}/`.startsWith(`${part}/`));
}

function rowOf(part) {
  return LAYERS.findIndex((row) => row.includes(part));
}

function problemWith(file, specifier, typeOnly) {
  const from = partOf(file);
  if (specifier.startsWith(".")) {
    if (specifier.endsWith(".json")) return undefined;
    const to = partOf(resolve(dirname(file), specifier));
    if (!from || !to) return `Give ${from ? specifier : "this file"} a place in lint/layers.js.`;
    return to === from || rowOf(to) > rowOf(from) ? undefined : `${from} must not import ${to}.`;
  }
  if (/^@pulumi\/aws(\/|$)/.test(specifier) && from === "provider") {
    return typeOnly ? undefined : "@pulumi/aws is optional, so it must never be loaded.";
  }
  const owner = Object.entries(OWNERS).find(([scope]) => specifier.startsWith(scope))?.[1];
  return owner && owner !== from ? `Only ${owner} may import ${specifier}.` : undefined;
}

/** An ESLint rule. Unlike `no-restricted-imports`, it follows paths, `require` and `import()`. */
module.exports = {
  meta: { type: "problem", docs: { description: "Imports go one way, from the top layer down" } },
  create(context) {
    function check(source, typeOnly = false) {
      if (typeof source?.value !== "string") return;
      const message = problemWith(context.filename, source.value, typeOnly);
      if (message) context.report({ node: source, message });
    }
    return {
      "ImportDeclaration, ExportAllDeclaration, ExportNamedDeclaration, ImportExpression": (node) =>
        check(node.source, (node.importKind ?? node.exportKind) === "type"),
      TSImportType: (node) => check(node.source, true),
      TSExternalModuleReference: (node) => check(node.expression),
      "CallExpression[callee.name='require']": (node) => check(node.arguments[0]),
    };
  },
};
