const { join, posix } = require("node:path");
const { ROOT, compilerOptions, isInstalled, manifest } = require("./project");

/** Writes the declarations that the package's exports lead to. Outdated ones never stay. */
function writeDeclarations(sources, dist, isWanted) {
  const entries = Object.values(manifest.exports)
    .flatMap(({ types }) => types?.replace(/^\.\/dist\/(.*)\.d\.ts$/, "$1.ts") ?? [])
    .filter((path) => sources.has(path));
  const input = [entries, ...sources];
  if (dist.keep("declarations", input) || !isWanted) return;

  const ts = require("typescript");
  const program = programWithoutClients(ts, entries);
  const files = {};
  const reached = new Set(entries);
  for (const path of reached) {
    const text = declarationOf(ts, program, path);
    files[path.replace(/\.ts$/, ".d.ts")] = text;
    for (const { fileName: specifier } of ts.preProcessFile(text).importedFiles) {
      if (specifier.startsWith(".")) reached.add(sourceAt(sources, path, specifier));
      else requireInstalled(specifier, path);
    }
  }
  dist.write("declarations", input, files);
}

/** The types of a hundred clients would take most of the build's time, and no export shows one. */
function programWithoutClients(ts, entries) {
  const options = {
    ...compilerOptions(),
    // `npm run typecheck` checks the types; installing from a git URL need not wait for that.
    noCheck: true,
    declaration: true,
    emitDeclarationOnly: true,
  };
  const host = ts.createCompilerHost(options);
  host.jsDocParsingMode = ts.JSDocParsingMode.ParseForTypeErrors;
  host.fileExists = (path) => !path.includes("/@aws-sdk/client-") && ts.sys.fileExists(path);
  const roots = entries.map((path) => join(ROOT, path));
  return ts.createProgram(roots, options, host);
}

function declarationOf(ts, program, path) {
  let declaration;
  const source = program.getSourceFile(join(ROOT, path));
  const { diagnostics } = program.emit(source, (_, text) => (declaration = text));
  if (diagnostics.length > 0) {
    throw new Error(ts.formatDiagnostics(diagnostics, ts.createCompilerHost({})));
  }
  return declaration;
}

function sourceAt(sources, importer, specifier) {
  const base = posix.join(posix.dirname(importer), specifier).replace(/\.js$/, "");
  const path = [`${base}.ts`, posix.join(base, "index.ts")].find((path) => sources.has(path));
  if (!path) throw new Error(`${importer} imports ${specifier}, which is not a source file.`);
  return path;
}

function requireInstalled(specifier, path) {
  if (isInstalled(specifier)) return;
  throw new Error(
    `The published types of ${path} import ${specifier}, which users do not install. ` +
      "Annotate its exports with types of our own.",
  );
}

module.exports = { writeDeclarations };
