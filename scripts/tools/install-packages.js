// Runs before anything is installed, so it is plain JavaScript with no dependency.
const { spawnSync } = require("node:child_process");
const { existsSync, readFileSync } = require("node:fs");
const { join } = require("node:path");

const root = join(__dirname, "..", "..");

function packagesIn(lockfile) {
  return existsSync(lockfile) ? JSON.parse(readFileSync(lockfile, "utf8")).packages : {};
}

// npm writes this list last, so an interrupted install does not pass for a whole one.
const installed = packagesIn(join(root, "node_modules", ".package-lock.json"));
const incomplete = Object.entries(packagesIn(join(root, "package-lock.json"))).some(
  ([path, { version, optional }]) => path && !optional && installed[path]?.version !== version,
);

if (incomplete) {
  console.error("Installing the npm packages (about a minute) ...");
  const args = ["ci", "--include=dev", "--ignore-scripts", "--no-audit", "--no-fund"];
  process.exitCode = spawnSync("npm", args, { cwd: root, stdio: "inherit" }).status ?? 1;
}
