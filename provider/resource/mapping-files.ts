/** The files beside a mapping, such as lookup tables. State holds their paths and digests only. */
import { hash } from "node:crypto";
import { readFileSync, statSync } from "node:fs";
import { relative, sep } from "node:path";
import { filesOf, withFiles } from "../../src/mapping/files";
import { KEY_SEPARATOR } from "../../src/mapping/table";
import type { Mapping } from "../../src/mapping/types";
import type { Policy } from "../../src/run/policy";
import { readTables } from "../../src/sources/lookup";
import { compareText } from "../../src/tags";
import { digestOf } from "./digest";

/** By path. */
export type FileDigests = Readonly<Record<string, string>>;

/** From the program's folder, so that the mapping is the same in every checkout. */
export function withRelativeFiles(mapping: Mapping): Mapping {
  return withFiles(mapping, (file) => relative(".", file).replaceAll(sep, "/"));
}

function digestOfFile(path: string): string {
  if (!statSync(path).isFile()) throw new Error("A pipe or a device could block the read.");
  return hash("sha256", readFileSync(path)).slice(0, 20);
}

/** Undefined unless every rule that reads the file goes by account. Line numbers do not count. */
function digestOfRows(
  mapping: Mapping,
  file: string,
  accounts: readonly string[],
): string | undefined {
  const lookup = (mapping.lookup ?? []).filter((rule) => rule.file === file);
  const positions = lookup.map(({ by }) => by.findIndex(({ fact }) => fact === "account"));
  if (lookup.length === 0 || positions.includes(-1)) return undefined;
  const rows = readTables({ ...mapping, lookup }).tables.map((table, n) =>
    [...(table?.rows ?? [])]
      .filter(([key]) => accounts.includes(key.split(KEY_SEPARATOR)[positions[n] ?? 0] ?? ""))
      .sort(([a], [b]) => compareText(a, b))
      .map(([key, row]) => [key, row.map((cell) => cell?.value)]),
  );
  return digestOf(rows);
}

/**
 * Undefined if the mapping names no file. Where the accounts are known, only their rows of a
 * table count, so that stacks which share the table do not stop at each other's edits. A `stored`
 * digest of the whole file, as earlier releases took it, stays for as long as it is true.
 */
export function fileDigestsOf(
  { mapping, organization }: Policy,
  accountId: string,
  stored: FileDigests = {},
): FileDigests | undefined {
  const named = organization?.ous ? undefined : organization?.accounts;
  const accounts = organization ? named : [accountId];
  const digestFor = (file: string): string => {
    try {
      const whole = digestOfFile(file);
      if (!accounts || whole === stored[file]) return whole;
      return digestOfRows(mapping, file, accounts) ?? whole;
    } catch {
      // The plan reads it next, and says what is wrong.
      return "unreadable";
    }
  };
  const files = filesOf(mapping);
  if (files.length === 0) return undefined;
  return Object.fromEntries(files.map((file) => [file, digestFor(file)]));
}

export function changedFiles(before: FileDigests = {}, now: FileDigests = {}): string[] {
  return Object.keys(now).filter((file) => now[file] !== before[file]);
}
