import { resolve } from "node:path";
import { messageOf, TagPolicyError } from "../errors";
import { decode } from "./decode";
import { MAX_FILE_BYTES } from "./limits";
import { parseJson } from "./parse-json";
import type * as Yaml from "./parse-yaml";
import { locatorFor, type Problem } from "./problems";
import { JSON_MARKS, marksIn, megabytes, readAtMost, whyNoRoom } from "./read-bounded";
import type { Parsed } from "./tree";

/** The bytes of heap that parsing and checking take, as measured on the rows of a lookup. */
const HEAP_PER_VALUE = { json: 1000, yaml: 2200 };

export interface MappingFile extends Parsed {
  readonly warnings: readonly Problem[];
  readonly locate: (at: number | undefined) => string;
}

export function readMappingFile(path: string): MappingFile {
  const { text, warning, problem } = decode(readBounded(path));
  const parsed = problem ? { problems: [problem] } : parseText(path, text);
  const file = { ...parsed, warnings: warning ? [warning] : [], locate: locatorFor(path, text) };
  if (parsed.tree?.type !== "scalar" || parsed.tree.value !== undefined) return file;
  const message = 'the file is empty. Add a section such as "defaults", or run tag-policy suggest.';
  return { ...file, tree: undefined, problems: [{ message }] };
}

/** The content decides where it can, so that YAML saved as `config.json` still loads. */
function parseText(path: string, text: string): Parsed {
  const body = text.trimStart();
  if (body.startsWith("```")) {
    const message = "this is a Markdown code fence. Remove it, and the one at the end.";
    return { problems: [{ at: text.length - body.length, message }] };
  }
  if (body === "" || body.startsWith("/")) return readJson(text);
  if (body.startsWith("{")) {
    const json = readJson(text);
    if (json.problems.length === 0 || !/\.ya?ml$/i.test(path)) return json;
  } else if (/\.jsonc?$/i.test(path) && !/^(#|---|[$\w]+:)/.test(body)) {
    return readJson(text);
  }
  return readYaml(text);
}

function readJson(text: string): Parsed {
  return tooLarge(marksIn(text, JSON_MARKS) * HEAP_PER_VALUE.json) ?? parseJson(text);
}

function readYaml(text: string): Parsed {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- JSON users skip its load time
  const { parseYaml } = require("./parse-yaml") as typeof Yaml;
  return tooLarge(marksIn(text, `${JSON_MARKS}\n`) * HEAP_PER_VALUE.yaml) ?? parseYaml(text);
}

function tooLarge(heap: number): Parsed | undefined {
  const problem = whyNoRoom(heap);
  if (problem === undefined) return undefined;
  return { problems: [{ message: `${problem} Or move the rows of a lookup to a CSV file.` }] };
}

function readBounded(path: string): Buffer {
  try {
    const bytes = readAtMost(path, MAX_FILE_BYTES);
    if (bytes) return bytes;
  } catch (error) {
    const message = `Cannot read the mapping ${path}: ${whyUnreadable(path, error)}`;
    throw new TagPolicyError("invalid-mapping", message, { cause: error });
  }
  throw new TagPolicyError(
    "invalid-mapping",
    `${path} is larger than ${megabytes(MAX_FILE_BYTES)}, the limit for a mapping. Check that it is the right file.`,
  );
}

function whyUnreadable(path: string, error: unknown): string {
  switch ((error as NodeJS.ErrnoException).code) {
    case "ENOENT":
      return `there is no file ${resolve(path)}. Check the path, or write one with tag-policy suggest.`;
    case "EISDIR":
      return "it is a folder. Name the JSON or YAML file in it.";
    case "EACCES":
      return "permission denied. Let this user read the file.";
    default:
      return messageOf(error);
  }
}
