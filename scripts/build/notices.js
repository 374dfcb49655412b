const { readFileSync, readdirSync } = require("node:fs");
const { join } = require("node:path");
const { ROOT } = require("./project");

/** Names the packages in these folders, with their licences and notices. */
function noticeOf(folders) {
  const packagesByTerms = new Map();
  for (const folder of folders) {
    const read = (name) => readFileSync(join(ROOT, folder, name), "utf8").trim();
    const { name, version, license, author } = JSON.parse(read("package.json"));
    const terms = readdirSync(join(ROOT, folder))
      .filter((file) => /^(licen[cs]e|(copyright)?notice)/i.test(file))
      .map(read)
      .join("\n\n");
    const by = author ? `, by ${author.name ?? author}` : "";
    const packages = packagesByTerms.get(terms) ?? new Set();
    packagesByTerms.set(terms, packages.add(`${name} ${version} (${license})${by}`));
  }
  return [
    "The bundles in clients/ and libraries/ hold parts of the packages below, cut down and minified.",
    ...Array.from(packagesByTerms, ([terms, names]) => `${[...names].join("\n")}\n\n${terms}\n`),
  ].join(`\n${"-".repeat(80)}\n`);
}

module.exports = { noticeOf };
