import {
  mkdirSync,
  mkdtempSync,
  readFileSync,
  realpathSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { parse, stringify } from "yaml";
import { pulumiFolder } from "../../scripts/tools";
import { pathWith } from "../../scripts/tools/host";
import { loopbackEnv } from "./environment";
import { ROOT } from "./root";
import { runOrThrow, start } from "./run";

type Env = Record<string, string | undefined>;

export interface ProjectOptions {
  /** The URL of the loopback AWS. */
  endpoint?: string;
  /** The text of `index.js`. JavaScript starts seconds sooner than TypeScript does. */
  program?: string;
  /** More files by relative path. A `Pulumi.yaml` here replaces the default one. */
  files?: Record<string, string>;
  /** Stack config by full key, such as `aws:region`. Values may be objects. */
  config?: Record<string, unknown>;
  /** Added to the environment of every command. `undefined` removes a variable. */
  env?: Env;
  /** Default: `test`. */
  stack?: string;
  /** False if the test installs the project's packages itself. */
  linkPackages?: boolean;
}

export interface StateResource {
  urn: string;
  type: string;
  id?: string;
  inputs: Record<string, any>;
  outputs: Record<string, any>;
  initErrors?: string[];
}

const DEFAULT_PROJECT = {
  name: "test",
  runtime: { name: "nodejs", options: { typescript: false } },
};

/** The environment for a `pulumi` that keeps all it stores in `home`, and sees only `endpoint`. */
async function pulumiEnv(home: string, endpoint?: string): Promise<Record<string, string>> {
  mkdirSync(join(home, "state"), { recursive: true });
  return {
    ...loopbackEnv(endpoint),
    PATH: pathWith(await pulumiFolder()),
    PULUMI_HOME: join(home, "pulumi-home"),
    PULUMI_BACKEND_URL: pathToFileURL(join(home, "state")).href,
    PULUMI_CONFIG_PASSPHRASE: "testing",
    PULUMI_SKIP_UPDATE_CHECK: "true",
    PULUMI_DISABLE_AUTOMATIC_PLUGIN_ACQUISITION: "true",
  };
}

/** A temporary project with one empty stack, on the real engine. */
export async function createProject(options: ProjectOptions = {}) {
  const { stack = "test" } = options;
  const home = realpathSync(mkdtempSync(join(tmpdir(), "tag-policy-test-")));
  const env = { ...(await pulumiEnv(home, options.endpoint)), PULUMI_STACK: stack, ...options.env };
  const project = new Project(home, env);
  project.write({
    "Pulumi.yaml": stringify(DEFAULT_PROJECT),
    "package.json": "{}",
    ...(options.program === undefined ? {} : { "index.js": options.program }),
    ...options.files,
  });
  if (options.linkPackages !== false) linkPackages(home);
  try {
    await runOrThrow("pulumi", ["stack", "init", stack], { cwd: project.dir, env });
  } catch (error) {
    project.remove();
    throw error;
  }
  project.setConfig(options.config ?? {});
  return project;
}

/** Links this clone above the project, since the engine would search all of it for plugins inside. */
function linkPackages(home: string) {
  mkdirSync(join(home, "node_modules"));
  symlinkSync(ROOT, join(home, "node_modules", "pulumi-tag-policy"));
  for (const name of ["@pulumi", "@types", "ts-node", "typescript"]) {
    symlinkSync(join(ROOT, "node_modules", name), join(home, "node_modules", name));
  }
}

export class Project {
  /** The folder that holds Pulumi.yaml. A test that moves the project sets it. */
  dir: string;

  constructor(
    /** Holds the project, its state and the `node_modules` with the linked packages. */
    readonly home: string,
    readonly env: Env,
  ) {
    this.dir = join(home, "project");
  }

  write(files: Record<string, string>) {
    for (const [name, text] of Object.entries(files)) {
      mkdirSync(dirname(join(this.dir, name)), { recursive: true });
      writeFileSync(join(this.dir, name), text);
    }
  }

  /** Sets stack config and keeps the rest. `undefined` removes a key. Secrets need `config set`. */
  setConfig(config: Record<string, unknown>) {
    const name = `Pulumi.${this.env.PULUMI_STACK}.yaml`;
    const stack = parse(readFileSync(join(this.dir, name), "utf8"));
    this.write({ [name]: stringify({ ...stack, config: { ...stack.config, ...config } }) });
  }

  /** Starts a command in a process group of its own, for tests that signal it. */
  start(args: readonly string[], env: Env = {}) {
    return this.launch(args, env, true);
  }

  /** Runs any command to its end, whatever its exit code. */
  run(args: readonly string[], env: Env = {}) {
    return this.launch(args, env, false).finished;
  }

  preview(...flags: string[]) {
    return this.run(["preview", ...flags]);
  }

  /** Without the preview that a plain `pulumi up` begins with, which doubles the time. */
  up(...flags: string[]) {
    return this.run(["up", "--yes", "--skip-preview", ...flags]);
  }

  refresh(...flags: string[]) {
    return this.run(["refresh", "--yes", "--skip-preview", ...flags]);
  }

  /** The stack's state as the backend stores it. */
  stateText() {
    const { name } = parse(readFileSync(join(this.dir, "Pulumi.yaml"), "utf8"));
    return readFileSync(
      join(this.home, "state", ".pulumi", "stacks", name, `${this.env.PULUMI_STACK}.json`),
      "utf8",
    );
  }

  resources(): StateResource[] {
    return JSON.parse(this.stateText()).checkpoint.latest?.resources ?? [];
  }

  outputs() {
    return this.resources().find(({ type }) => type === "pulumi:pulumi:Stack")?.outputs ?? {};
  }

  remove() {
    rmSync(this.home, { recursive: true, force: true });
  }

  private launch(args: readonly string[], env: Env, detached: boolean) {
    const all = ["--non-interactive", "--color=never", ...args];
    return start("pulumi", all, { cwd: this.dir, env: { ...this.env, ...env }, detached });
  }
}
