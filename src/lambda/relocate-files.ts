import { basename } from "node:path";
import { filesOf, withFiles } from "../mapping/files";
import type { Mapping } from "../mapping/types";

/**
 * For a function's bundle: the mapping with its tables and policy file under `files/`, and for each
 * path in the bundle the file to put there.
 */
export function relocateFiles(mapping: Mapping): {
  mapping: Mapping;
  files: Record<string, string>;
} {
  const sources = filesOf(mapping);
  // Each keeps its name, which plans quote, in a folder of its own, since two may share a name.
  const pathOf = (file: string): string =>
    `files/${String(sources.indexOf(file))}/${basename(file)}`;
  return {
    mapping: withFiles(mapping, (file) => (sources.includes(file) ? pathOf(file) : file)),
    files: Object.fromEntries(sources.map((file) => [pathOf(file), file])),
  };
}
