/** The files beside a mapping, such as lookup tables. State holds their paths and digests only. */
import { hash } from "node:crypto";
import { readFileSync, statSync } from "node:fs";
import { relative, sep } from "node:path";
import { filesOf, withFiles } from "../../src/mapping/files";
import type { Mapping } from "../../src/mapping/types";

/** By path. */
export type FileDigests = Readonly<Record<string, string>>;

/** From the program's folder, so that the mapping is the same in every checkout. */
export function withRelativeFiles(mapping: Mapping): Mapping {
  return withFiles(mapping, (file) => relative(".", file).replaceAll(sep, "/"));
}

function digestOfFile(path: string): string {
  try {
    if (statSync(path).isFile()) return hash("sha256", readFileSync(path)).slice(0, 20);
  } catch {
    // The plan reads it next, and says what is wrong.
  }
  return "unreadable";
}

/** Undefined if the mapping names no file. */
export function fileDigestsOf(mapping: Mapping): FileDigests | undefined {
  const files = filesOf(mapping);
  if (files.length === 0) return undefined;
  return Object.fromEntries(files.map((file) => [file, digestOfFile(file)]));
}

export function changedFiles(before: FileDigests = {}, now: FileDigests = {}): string[] {
  return Object.keys(now).filter((file) => now[file] !== before[file]);
}
