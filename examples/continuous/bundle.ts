import { copyFileSync, mkdirSync, rmSync } from "node:fs";
import { dirname, join } from "node:path";
import { buildSync } from "esbuild";
import type { Mapping } from "pulumi-tag-policy";
import { relocateFiles, type HandlerOptions } from "pulumi-tag-policy/lambda";

/** Fills `folder` with a function's code: `index.handler`, its options, and the mapping's files. */
export function bundle(folder: string, options: HandlerOptions & { mapping: Mapping }): string {
  const { mapping, files } = relocateFiles(options.mapping);
  rmSync(folder, { recursive: true, force: true });
  buildSync({
    stdin: {
      contents: `
        const { createHandler } = require("pulumi-tag-policy/lambda");
        exports.handler = createHandler(${JSON.stringify({ ...options, mapping })});`,
      resolveDir: __dirname,
    },
    outfile: join(folder, "index.js"),
    bundle: true,
    platform: "node",
    target: "node22",
    // The other builds of some packages hide their imports from a bundler.
    mainFields: ["module", "main"],
    minify: true,
  });
  for (const [path, source] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    copyFileSync(source, join(folder, path));
  }
  return folder;
}
