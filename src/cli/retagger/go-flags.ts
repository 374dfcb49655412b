import { TagPolicyError } from "../../errors";
import { quoted } from "../../report/printable";

export interface GoFlag {
  readonly name: string;
  readonly help: string;
  /** Its default. A flag without one is a switch. */
  readonly fallback?: string;
}

const BOOLEANS = new Map<string, boolean>([
  ...["1", "t", "T", "true", "True", "TRUE"].map((word) => [word, true] as const),
  ...["0", "f", "F", "false", "False", "FALSE"].map((word) => [word, false] as const),
]);
const FLAG = /^--?([^-=][^=]*)(?:=(.*))?$/s;

function variableOf(name: string): string {
  return name.toUpperCase().replaceAll("-", "_");
}

export function badFlag(message: string): TagPolicyError {
  return new TagPolicyError("invalid-input", message);
}

function valueOf(flag: GoFlag, text: string, place: string): string | boolean {
  if (flag.fallback !== undefined) return text;
  const value = BOOLEANS.get(text);
  if (value !== undefined) return value;
  throw badFlag(`invalid boolean value ${quoted(text)} for ${place}: use true or false`);
}

/** Go would stop here and ignore every later flag, so that `-s3-buckets false` retags buckets. */
function stray(word: string): TagPolicyError {
  const advice = BOOLEANS.has(word) ? `: a switch takes its value as -switch=${word}` : "";
  return badFlag(`unexpected argument ${quoted(word)}${advice}`);
}

/**
 * Reads flags as Go's `flag` package does, then fills the rest from their variables and defaults.
 */
export function parseGoFlags(
  flags: readonly GoFlag[],
  args: readonly string[],
  env: NodeJS.ProcessEnv,
): ReadonlyMap<string, string | boolean> | "help" | "version" {
  const values = new Map<string, string | boolean>();
  const rest = [...args];
  for (let word = rest.shift(); word !== undefined; word = rest.shift()) {
    if (word === "--" && rest.length === 0) break;
    const [, name, attached] = FLAG.exec(word) ?? [];
    if (name === undefined) throw stray(word);
    if (name === "h" || name === "help") return "help";
    if (name === "version") return "version";
    const flag = flags.find((known) => known.name === name);
    if (!flag) throw badFlag(`flag provided but not defined: -${name}`);
    const text = attached ?? (flag.fallback === undefined ? "true" : rest.shift());
    if (text === undefined) throw badFlag(`flag needs an argument: -${name}`);
    values.set(name, valueOf(flag, text, `-${name}`));
  }
  for (const flag of flags.filter(({ name }) => !values.has(name))) {
    const variable = variableOf(flag.name);
    const text = env[variable];
    values.set(flag.name, text ? valueOf(flag, text, variable) : (flag.fallback ?? false));
  }
  return values;
}

export function describeGoFlags(flags: readonly GoFlag[]): string {
  const describe = ({ name, help, fallback }: GoFlag): string => {
    const type = fallback === undefined ? "" : " string";
    const preset = fallback ? ` (default ${quoted(fallback)})` : "";
    return `  -${name}${type}\n        ${help} Variable: ${variableOf(name)}${preset}`;
  };
  return flags.map(describe).join("\n");
}
