const { isBuiltin } = require("node:module");
const { dirname, relative, resolve } = require("node:path");

const ROOT = resolve(__dirname, "..", "..");

/** From the top down. A part may import itself and the parts in the rows below its own. */
const LAYERS = [
  ["provider", "src/cli", "src/lambda"],
  ["src/core"],
  ["src/run"],
  ["src/report"],
  ["src/suggest"],
  ["src/apply"],
  ["src/journal"],
  ["src/plan"],
  ["src/sources"],
  ["src/scan", "src/rules"],
  ["src/kinds", "src/mapping"],
  ["src/options"],
  ["src/aws"],
  ["src/duration", "src/resources"],
  ["src/errors", "src/lists", "src/ous", "src/placeholders", "src/tags", "src/words"],
];

/** These may take types from any row below, but code only from each other. */
const PURE = [
  "src/suggest",
  "src/plan",
  "src/rules",
  "src/mapping",
  "src/options",
  ...LAYERS.slice(-2).flat(),
];
/** The files of a pure part that read from disk, and so are not pure themselves. */
const READS_FILES = /^src\/mapping\/(load|read-[\w-]+)$/;

/** Packages that some parts keep to themselves. */
const OWNERS = {
  "@pulumi/": ["provider"],
  "@aws-sdk/": ["src/aws", "src/kinds", "src/sources"],
  "@smithy/": ["src/aws"],
};

function nameOf(path) {
  return relative(ROOT, path).replace(/\.[jt]s$/, "");
}

function isPure(path) {
  return PURE.includes(partOf(path)) && !READS_FILES.test(nameOf(path));
}

function partOf(path) {
  return LAYERS.flat().find((part) => `${nameOf(path)}/`.startsWith(`${part}/`));
}

function rowOf(part) {
  return LAYERS.findIndex((row) => row.includes(part));
}

function impurity(part, specifier) {
  return `${part} is pure, and ${specifier} can do I/O. Pass in what it needs.`;
}

function problemWith(file, specifier, typeOnly) {
  const from = partOf(file);
  if (specifier.startsWith(".")) {
    if (specifier.endsWith(".json")) return undefined;
    const target = resolve(dirname(file), specifier);
    const to = partOf(target);
    if (!from || !to) return `Give ${from ? specifier : "this file"} a place in lint/layers.js.`;
    if (to !== from && rowOf(to) <= rowOf(from)) return `${from} must not import ${to}.`;
    return isPure(file) && !isPure(target) && !typeOnly ? impurity(from, specifier) : undefined;
  }
  if (isPure(file) && isBuiltin(specifier) && specifier !== "node:buffer" && !typeOnly)
    return impurity(from, specifier);
  if (/^@pulumi\/aws(\/|$)/.test(specifier) && from === "provider") {
    return typeOnly ? undefined : "@pulumi/aws is optional, so it must never be loaded.";
  }
  const owners = Object.entries(OWNERS).find(([scope]) => specifier.startsWith(scope))?.[1];
  return owners && !owners.includes(from)
    ? `Only ${owners.join(", ")} may import ${specifier}.`
    : undefined;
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
