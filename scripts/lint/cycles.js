const { existsSync, readFileSync } = require("node:fs");
const { dirname, join, relative, resolve } = require("node:path");
const { preProcessFile } = require("typescript");

const importsByFile = new Map();

function fileAt(importer, specifier) {
  const base = resolve(dirname(importer), specifier).replace(/\.js$/, "");
  const candidates = specifier.startsWith(".") ? [`${base}.ts`, join(base, "index.ts")] : [];
  return candidates.find((path) => existsSync(path));
}

/** Types count too: two files that need each other's types cannot be read apart. */
function importsOf(file) {
  if (!importsByFile.has(file)) {
    const code = readFileSync(file, "utf8");
    const names = preProcessFile(code).importedFiles.map(({ fileName }) => fileName);
    importsByFile.set(
      file,
      names.flatMap((name) => fileAt(file, name) ?? []),
    );
  }
  return importsByFile.get(file);
}

/** The shortest chain of imports that leads from one file to another. */
function chainBetween(from, to) {
  const chains = new Map([[from, [from]]]);
  for (const [file, chain] of chains) {
    if (file === to) return chain;
    for (const next of importsOf(file)) if (!chains.has(next)) chains.set(next, [...chain, next]);
  }
  return undefined;
}

/** An ESLint rule. */
module.exports = {
  meta: { type: "problem", docs: { description: "No file imports itself through others" } },
  create: (context) => ({
    "ImportDeclaration, ExportAllDeclaration, ExportNamedDeclaration"(node) {
      const target = node.source && fileAt(context.filename, node.source.value);
      const chain = target && chainBetween(target, context.filename);
      if (!chain) return;
      const names = chain.map((file) => relative(context.cwd, file)).join(" -> ");
      context.report({ node: node.source, message: `This import makes a cycle: ${names}.` });
    },
  }),
};
