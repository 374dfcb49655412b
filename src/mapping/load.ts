import { dirname, isAbsolute, relative, resolve, sep } from "node:path";
import { accept, acceptAndWarn, type MappingOptions } from ".";
import { withFiles } from "./files";
import { readMappingFile } from "./read-file";
import type { Mapping } from "./types";

export interface InspectedMapping {
  readonly mapping: Mapping;
  /** The `file:line:column` of a path such as `keys[2].pattern`. */
  readonly locate: (path: string) => string;
}

/** Reads and validates a JSON or YAML file. The error lists every problem. */
export function loadMapping(path: string, options: MappingOptions): Mapping {
  return fromWorkingFolder(acceptAndWarn(readMappingFile(path), options), path);
}

/** As `loadMapping`, for a caller that reports on the rules itself, with their positions. */
export function inspectMapping(path: string, options: MappingOptions): InspectedMapping {
  const file = readMappingFile(path);
  const { mapping, placeOf } = accept(file, options);
  return {
    mapping: fromWorkingFolder(mapping, path),
    locate: (within) => file.locate(placeOf(within).at),
  };
}

/** Relative paths stay relative, so that the mapping is the same in every checkout. */
function fromWorkingFolder(mapping: Mapping, path: string): Mapping {
  return withFiles(mapping, (file) =>
    isAbsolute(file) ? file : relative(".", resolve(dirname(path), file)).replaceAll(sep, "/"),
  );
}
