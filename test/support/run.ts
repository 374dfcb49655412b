import { spawn, type ChildProcess } from "node:child_process";

export interface RunOptions {
  cwd?: string;
  /** Always given, since under jest a child does not inherit changes to `process.env`. */
  env: NodeJS.ProcessEnv;
  /** Makes the child lead a process group, so that a test can signal it as a terminal would. */
  detached?: boolean;
}

export interface Finished {
  /** `null` if a signal ended the process. */
  code: number | null;
  stdout: string;
  stderr: string;
  /** Both streams, in the order of arrival. */
  output: string;
}

/** Starts a program without blocking the event loop, on which a test's own servers may run. */
export function start(command: string, args: readonly string[], options: RunOptions) {
  const child: ChildProcess = spawn(command, args, {
    ...options,
    stdio: ["ignore", "pipe", "pipe"],
  });
  const seen = { stdout: "", stderr: "", output: "" };
  for (const stream of ["stdout", "stderr"] as const) {
    child[stream]?.setEncoding("utf8").on("data", (text: string) => {
      seen[stream] += text;
      seen.output += text;
    });
  }
  const finished = new Promise<Finished>((resolve, reject) => {
    child.on("error", reject).on("close", (code) => resolve({ code, ...seen }));
  });
  return { child, finished };
}

export function run(command: string, args: readonly string[], options: RunOptions) {
  return start(command, args, options).finished;
}

/** Any exit code other than 0 is an error that shows the output. */
export function succeeded(result: Finished, what = "The command") {
  if (result.code !== 0)
    throw new Error(`${what} ended with code ${result.code}:\n${result.output}`);
  return result;
}

export async function runOrThrow(command: string, args: readonly string[], options: RunOptions) {
  return succeeded(await run(command, args, options), `\`${[command, ...args].join(" ")}\``);
}
