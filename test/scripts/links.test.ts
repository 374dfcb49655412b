import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join, posix } from "node:path";
import { ROOT } from "../support/root";

const { files } = require("../../package.json");
const PAGES = readdirSync(join(ROOT, "docs")).flatMap((name) =>
  name.endsWith(".md") ? `docs/${name}` : [],
);

const proseOf = (page: string) =>
  readFileSync(join(ROOT, page), "utf8").replace(/^ *```[^]*?^ *```/gm, "");

function linksOf(page: string) {
  return Array.from(
    proseOf(page).matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g),
    ([, to, anchor]) => ({
      path: to ? posix.join(posix.dirname(page), to) : page,
      anchor,
    }),
  );
}

/** As GitHub makes them. */
function anchorsOf(page: string) {
  return Array.from(proseOf(page).matchAll(/^#+ (.*)/gm), ([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );
}

test.each(["README.md", ...PAGES])("every link in %s leads somewhere", (page) => {
  const dead = linksOf(page).filter(
    ({ path, anchor }) =>
      !existsSync(join(ROOT, path)) || (anchor && !anchorsOf(path).includes(anchor)),
  );
  expect(dead).toEqual([]);
});

test("what the README links to is in the installed package", () => {
  const isUnder = (path: string, entry: string) => `${path}/`.startsWith(`${entry}/`);
  const isPacked = (path: string) =>
    [...files, "README.md", "LICENSE"].some((entry) => isUnder(path, entry)) &&
    !files.some((entry) => isUnder(`!${path}`, entry));
  expect(linksOf("README.md").filter(({ path }) => !isPacked(path))).toEqual([]);
});
