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
const PLAN_FLAGS: Partial<Record<string, string>> = { preview: "save-plan", up: "plan" };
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

/** Pulumi takes any flag from a variable too, as `--save-plan` from `PULUMI_OPTION_SAVE_PLAN`. */
export function runOf(args: readonly string[], id: string, env = process.env): EngineRun {
  const word = args.find((arg, n) => COMMANDS.has(arg) && !TAKES_NAME.test(args[n - 1] ?? ""));
  const command = COMMANDS.get(word ?? "");
  const valueOf = (flag: string, isSwitch = false): string | undefined => {
    const at = args.findLastIndex((arg) => arg === `--${flag}` || arg.startsWith(`--${flag}=`));
    if (at < 0) return env[`PULUMI_OPTION_${flag.toUpperCase().replaceAll("-", "_")}`];
    return /=(.*)/s.exec(args[at] ?? "")?.[1] ?? (isSwitch ? "true" : args[at + 1]);
  };
  const planFlag = command && PLAN_FLAGS[command];
  const file = planFlag && valueOf(planFlag);
  return {
    id,
    command,
    planFile: file ? basename(file) : undefined,
    expectsNoChanges: /^(true|t|1)$/i.test(valueOf("expect-no-changes", true) ?? ""),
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
