const { posix } = require("node:path");
const { CLIENT_REQUIRE, bundlePath, compilerOptions, isDependency } = require("./project");

/**
 * Compiles each file by itself, which needs no types. It must be TypeScript's own compiler: the text
 * that it makes of `provider/resource/shim.ts` is in every user's state.
 */
function writeJavaScript(sources, dist) {
  let options;
  for (const [path, source] of sources) {
    if (dist.keep(path, source)) continue;
    options ??= { ...compilerOptions(), rootDir: undefined };
    const text = usingBundles(compile(path, source, options), path);
    dist.write(path, source, { [path.replace(/\.ts$/, ".js")]: text });
  }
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

function usingBundles(text, path) {
  return text.replace(CLIENT_REQUIRE, (call, client) =>
    isDependency(client)
      ? call
      : `require("${posix.relative(posix.dirname(path), bundlePath(client))}")`,
  );
}

module.exports = { writeJavaScript };
