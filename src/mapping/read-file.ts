import { resolve } from "node:path";
import { messageOf, TagPolicyError } from "../errors";
import { decode } from "./decode";
import { MAX_FILE_BYTES } from "./limits";
import { parseJson } from "./parse-json";
import type * as Yaml from "./parse-yaml";
import { locatorFor, type Problem } from "./problems";
import { readAtMost } from "./read-bounded";
import type { Parsed } from "./tree";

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
  if (body === "" || body.startsWith("/")) return parseJson(text);
  if (body.startsWith("{")) {
    const json = parseJson(text);
    if (json.problems.length === 0 || !/\.ya?ml$/i.test(path)) return json;
  } else if (/\.jsonc?$/i.test(path) && !/^(#|---|[$\w]+:)/.test(body)) {
    return parseJson(text);
  }
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- JSON users skip its load time
  return (require("./parse-yaml") as typeof Yaml).parseYaml(text);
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
    `${path} is larger than 10 MB, the limit for a mapping. Check that it is the right file.`,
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
