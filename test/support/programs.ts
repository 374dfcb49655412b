import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { loopbackEnv } from "./environment";
import { ROOT } from "./root";
import { start } from "./run";

export const TAG_POLICY = join(ROOT, "dist", "src", "cli", "tag-policy.js");
export const AWS_RETAGGER = join(ROOT, "dist", "src", "cli", "aws-retagger.js");

type Env = Record<string, string | undefined>;

/** Settings of the machine that would change what the programs do or how they print it. */
const LOCAL_SETTINGS = ["NO_COLOR", "CONFIG", "DRY_RUN", "JOURNAL", "LOG_LEVEL", "LOG_FORMAT"];

/** A temporary folder in which the built programs run, against the AWS at `endpoint`. */
export function createWorkspace(endpoint?: string, files: Record<string, unknown> = {}) {
  const dir = realpathSync(mkdtempSync(join(tmpdir(), "tag-policy-")));
  const env: Env = { ...loopbackEnv(endpoint), TERM: "xterm" };
  for (const name of LOCAL_SETTINGS) env[name] = undefined;
  const options = (more: Env = {}) => ({ cwd: dir, env: { ...env, ...more } });

  const workspace = {
    dir,
    env,
    /** Anything but a string is written as JSON. */
    write(contents: Record<string, unknown>) {
      for (const [name, content] of Object.entries(contents)) {
        mkdirSync(dirname(join(dir, name)), { recursive: true });
        const text = typeof content === "string" ? content : JSON.stringify(content, null, 2);
        writeFileSync(join(dir, name), text);
      }
    },
    read: (name: string) => readFileSync(join(dir, name), "utf8"),
    remove: () => rmSync(dir, { recursive: true, force: true }),

    /** In `more`, undefined unsets a variable. */
    start: (program: string, args: readonly string[], more?: Env) =>
      start(process.execPath, [program, ...args], options(more)),
    tagPolicy: (args: readonly string[], more?: Env) =>
      workspace.start(TAG_POLICY, args, more).finished,
    awsRetagger: (args: readonly string[], more?: Env) =>
      workspace.start(AWS_RETAGGER, args, more).finished,

    /** Runs a line of bash, in which `tag-policy` is the built program. */
    shell(line: string, more?: Env) {
      const script = `tag-policy() { "$NODE" "$PROGRAM" "$@"; }; set -o pipefail; ${line}`;
      const names = { NODE: process.execPath, PROGRAM: TAG_POLICY };
      return start("bash", ["-c", script], options({ ...more, ...names })).finished;
    },

    /** Runs `tag-policy` on a terminal. When it asks, types what `answer` gives. */
    async onTerminal(args: readonly string[], answer: () => string = () => "\n", more?: Env) {
      const command = [join(__dirname, "on-terminal.py"), process.execPath, TAG_POLICY, ...args];
      const child = spawn("python3", command, options(more));
      let screen = "";
      child.stdout.setEncoding("utf8").on("data", (text: string) => {
        screen += text;
        if (screen.endsWith("[y/N] ")) child.stdin.write(answer());
      });
      const [code] = await once(child, "close");
      return { code, screen: screen.replaceAll("\r\n", "\n") };
    },
  };
  workspace.write(files);
  return workspace;
}

export type Workspace = ReturnType<typeof createWorkspace>;
