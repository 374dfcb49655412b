// Usage: node scripts/build [--no-types]
// Brings `dist` up to date. Plain JavaScript, so that it starts at once.
const { writeBundles } = require("./bundles");
const { writeDeclarations } = require("./declarations");
const { Dist } = require("./dist");
const { writeJavaScript } = require("./javascript");
const { readSources } = require("./project");

async function build(withTypes) {
  const sources = readSources();
  const dist = new Dist();
  const packages = writeJavaScript(sources, dist);
  await writeBundles(packages, sources, dist);
  writeDeclarations(sources, dist, withTypes);
  dist.finish();
}

build(!process.argv.includes("--no-types")).catch((error) => {
  console.error(`The build failed. ${error.message}`);
  process.exitCode = 1;
});
