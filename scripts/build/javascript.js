const { posix } = require("node:path");
const { bundlePath, compilerOptions, isBundled } = require("./project");

/** Matches where compiled code loads a package, or a file that it exports. The group is the name. */
const REQUIRE = /\brequire\(\s*"((?:@[\w-]+\/)?\w[\w-]*(?:\/[\w/-]+\.js)?)",?\s*\)/g;

/**
 * Compiles each file by itself, which needs no types. It must be TypeScript's own compiler: the text
 * that it makes of `provider/resource/shim.ts` is in every user's state. Gives the packages to bundle.
 */
function writeJavaScript(sources, dist) {
  let options;
  for (const [path, source] of sources) {
    if (dist.keep(path, source)) continue;
    options ??= { ...compilerOptions(), rootDir: undefined };
    const { text, packages } = usingBundles(compile(path, source, options), path);
    dist.write(path, source, { [path.replace(/\.ts$/, ".js")]: text }, packages);
  }
  return [...new Set([...sources.keys()].flatMap((path) => dist.noteOf(path)))];
}

function compile(fileName, source, compilerOptions) {
  const ts = require("typescript");
  const { outputText, diagnostics } = ts.transpileModule(source, {
    fileName,
    compilerOptions,
    reportDiagnostics: true,
  });
  if (diagnostics.length > 0) {
    throw new Error(ts.formatDiagnostics(diagnostics, ts.createCompilerHost(compilerOptions)));
  }
  return outputText;
}

function usingBundles(code, path) {
  const packages = [];
  const text = code.replace(REQUIRE, (call, name) => {
    if (!isBundled(name)) return call;
    packages.push(name);
    return `require("${posix.relative(posix.dirname(path), bundlePath(name))}")`;
  });
  return { text, packages };
}

module.exports = { writeJavaScript };
