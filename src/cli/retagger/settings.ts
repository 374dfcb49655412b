import { DEFAULT_KINDS, kindNamed } from "../../kinds";
import { quoted } from "../../report/printable";
import { badFlag, describeGoFlags, type GoFlag, parseGoFlags } from "./go-flags";
import { type Format, type Level, LEVELS } from "./log";

export interface Settings {
  readonly kinds: readonly string[];
  readonly config: string;
  readonly logLevel: Level;
  readonly logFormat: Format;
  readonly dryRun: boolean;
  readonly journal?: string;
}

export const DEFAULT_CONFIG = "config.json";
const LEVEL_NAMES = "debug, info, warn, error, fatal, panic";
const LEVEL_ALIASES = new Map([
  ["trace", "debug"],
  ["warn", "warning"],
]);

const FLAGS: readonly GoFlag[] = [
  ...DEFAULT_KINDS.map((name) => ({ name, help: `${kindNamed(name).description}.` })),
  { name: "config", help: "The mapping, as JSON or YAML.", fallback: DEFAULT_CONFIG },
  { name: "log-level", help: `One of ${LEVEL_NAMES}.`, fallback: "info" },
  { name: "log-format", help: "One of text, json.", fallback: "text" },
  { name: "dry-run", help: "Log the changes and write none." },
  { name: "journal", help: "Folder or s3:// prefix for undo records.", fallback: "" },
];

export const USAGE = `Usage of awsRetagger:
${describeGoFlags(FLAGS)}
  -h, -version
        Print this help, or the version.

Examples:
  awsRetagger -ec2-instances -s3-buckets -dry-run
  S3_BUCKETS=true LOG_FORMAT=json awsRetagger -config /etc/retagger.json`;

function levelOf(text: string): Level {
  const name = LEVEL_ALIASES.get(text.toLowerCase()) ?? text.toLowerCase();
  const level = LEVELS.find((known) => known === name);
  if (level) return level;
  throw badFlag(`invalid log level ${quoted(text)}: use one of ${LEVEL_NAMES}`);
}

function formatOf(text: string): Format {
  if (text === "text" || text === "json") return text;
  throw badFlag(`invalid log format ${quoted(text)}: use text or json`);
}

export function readSettings(
  args: readonly string[],
  env: NodeJS.ProcessEnv,
): Settings | "help" | "version" {
  const values = parseGoFlags(FLAGS, args, env);
  if (typeof values === "string") return values;
  const text = (name: string): string => String(values.get(name));
  return {
    kinds: DEFAULT_KINDS.filter((name) => values.get(name) === true),
    config: text("config"),
    logLevel: levelOf(text("log-level")),
    logFormat: formatOf(text("log-format")),
    dryRun: values.get("dry-run") === true,
    journal: text("journal") || undefined,
  };
}
