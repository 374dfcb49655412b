const { createHash } = require("node:crypto");
const fs = require("node:fs");
const { dirname, join } = require("node:path");
const { ROOT, read } = require("./project");

const DIST = join(ROOT, "dist");
const RECORD = join(DIST, ".built.json");

function digest(value) {
  return createHash("sha256").update(JSON.stringify(value)).digest("hex");
}

/** All that decides the output, but for the sources. */
function toolchain() {
  const { dependencies, devDependencies } = JSON.parse(read("package.json"));
  const scripts = fs.readdirSync(__dirname).map((name) => read(`scripts/build/${name}`));
  return digest([
    dependencies,
    devDependencies,
    read("package-lock.json"),
    read("tsconfig.json"),
    scripts,
  ]);
}

function readRecord() {
  try {
    return JSON.parse(fs.readFileSync(RECORD, "utf8"));
  } catch {
    return {};
  }
}

/**
 * The output folder. It records which files each step made from which input, so that a step runs
 * again only when its input changes, and a file that no step made any more is removed.
 */
class Dist {
  #toolchain = toolchain();
  #before = readRecord();
  #steps = {};

  /** Keeps the files that `step` made last time, if it made them from `input`. Says if it did. */
  keep(step, input) {
    const last = this.#before[step];
    const isCurrent =
      last?.input === digest([this.#toolchain, input]) &&
      last.paths.every((path) => fs.existsSync(join(DIST, path)));
    if (isCurrent) this.#steps[step] = last;
    return isCurrent;
  }

  /** `files` has the text of each path. A `note` is for later steps, in this build or another. */
  write(step, input, files, note) {
    // An interrupted build must not leave a record of files that it has replaced.
    fs.rmSync(RECORD, { force: true });
    for (const [path, text] of Object.entries(files)) replace(join(DIST, path), text);
    this.#steps[step] = {
      input: digest([this.#toolchain, input]),
      paths: Object.keys(files),
      note,
    };
  }

  noteOf(step) {
    return this.#steps[step].note;
  }

  finish() {
    const made = Object.values(this.#steps).flatMap(({ paths }) => paths);
    removeAllBut(new Set([RECORD, ...made.map((path) => join(DIST, path))]), DIST);
    replace(RECORD, JSON.stringify(this.#steps));
  }
}

/** In one step, since a test may be loading the file. */
function replace(path, text) {
  fs.mkdirSync(dirname(path), { recursive: true });
  const draft = `${path}.${process.pid}`;
  fs.writeFileSync(draft, text, { mode: text.startsWith("#!") ? 0o755 : 0o644 });
  fs.renameSync(draft, path);
}

function removeAllBut(kept, folder) {
  for (const entry of fs.readdirSync(folder, { withFileTypes: true })) {
    const path = join(folder, entry.name);
    if (entry.isDirectory()) removeAllBut(kept, path);
    else if (!kept.has(path)) fs.rmSync(path);
  }
  if (fs.readdirSync(folder).length === 0) fs.rmdirSync(folder);
}

module.exports = { Dist };
