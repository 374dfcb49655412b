// Jest cannot require a package that comes only as ES modules.
module.exports = {
  process: (source) => require("esbuild").transformSync(source, { format: "cjs" }),
};
