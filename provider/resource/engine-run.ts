/**
 * Which `pulumi` command this provider serves. The engine starts a new provider for each half of a
 * `pulumi up` and tells neither of them, so its own process is all that the two have in common.
 */
import { execFileSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { hostname } from "node:os";
import { basename } from "node:path";
import { digestOf } from "./digest";

/** Empty where processes cannot be looked up, as on Windows. */
export interface EngineRun {
  /** The same for the preview and the update of one `pulumi up`. */
  readonly id?: string;
  readonly command?: "preview" | "up" | "refresh" | "destroy";
  /** The name, without its folder, of the file after `--save-plan` or `--plan`. */
  readonly planFile?: string;
  readonly expectsNoChanges?: boolean;
}

interface ProcessFacts {
  readonly parent: number;
  /** Tells it from an earlier process with the same id. */
  readonly started: string;
  readonly args: readonly string[];
}

const COMMANDS = new Map<string, EngineRun["command"]>([
  ["preview", "preview"],
  ["pre", "preview"],
  ["up", "up"],
  ["update", "up"],
  ["refresh", "refresh"],
  ["destroy", "destroy"],
  ["down", "destroy"],
  ["dn", "destroy"],
]);
/** Flags that can stand before the command, and whose value could be taken for it. */
const TAKES_NAME = /^(-s|--stack|-C|--cwd)$/;
/** Pulumi's launcher script, and a version manager's stand-in for `node`. */
const IN_BETWEEN = /pulumi-resource-pulumi-nodejs|cmd.dynamic-provider/;

export function askProc(pid: number): ProcessFacts {
  const read = (name: string): string => readFileSync(`/proc/${String(pid)}/${name}`, "utf8");
  const stat = read("stat");
  const fields = stat.slice(stat.lastIndexOf(")") + 2).split(" ");
  const args = read("cmdline").replace(/\0$/, "").split("\0");
  return { parent: Number(fields[1]), started: fields[19] ?? "", args };
}

export function askPs(pid: number): ProcessFacts {
  const columns = ["-o", "ppid=", "-o", "lstart=", "-o", "args="];
  const line = execFileSync("ps", ["-ww", ...columns, "-p", String(pid)], {
    encoding: "utf8",
    env: { PATH: process.env.PATH, LC_ALL: "C" },
    stdio: ["ignore", "pipe", "ignore"],
    timeout: 10_000,
  });
  // The start is five words, as in "Mon Jan  5 10:00:00 2026".
  const [parent, ...words] = line.trim().split(/\s+/);
  return { parent: Number(parent), started: words.slice(0, 5).join(" "), args: words.slice(5) };
}

export function runOf(args: readonly string[], id: string): EngineRun {
  const words = args.flatMap((arg) => /^(--[\w-]+)=(.*)$/s.exec(arg)?.slice(1) ?? arg);
  const command = words.find(
    (word, n) => COMMANDS.has(word) && !TAKES_NAME.test(words[n - 1] ?? ""),
  );
  const file = words.findLast((_, n) => /^--(save-)?plan$/.test(words[n - 1] ?? ""));
  return {
    id,
    command: COMMANDS.get(command ?? ""),
    planFile: file ? basename(file) : undefined,
    expectsNoChanges: words.includes("--expect-no-changes"),
  };
}

export function findEngineRun(
  pid = process.ppid,
  ask = existsSync("/proc/self/stat") ? askProc : askPs,
): EngineRun {
  if (process.platform === "win32") return {};
  try {
    const { parent, started, args } = ask(pid);
    if (args.some((arg) => IN_BETWEEN.test(arg))) return findEngineRun(parent, ask);
    return runOf(args, digestOf([hostname(), pid, started]));
  } catch {
    return {};
  }
}
