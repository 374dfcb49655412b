import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { runOrThrow } from "../../test/support/run";
import { cached } from "./cache";
import { findOnPath, installEnv } from "./host";

/** A virtual environment with these pip requirements. Gives its `bin` folder. */
export async function pythonTool(name: string, requirements: readonly string[]) {
  const folder = await cached({
    name,
    version: requirements.join(" "),
    doing: `Installing ${requirements.join(", ")} in a virtual environment (once, about a minute)`,
    async install(folder) {
      const python = findOnPath("python3", "python");
      if (!python) throw new Error(`${name} needs Python. Install Python 3.10 or newer.`);
      const options = { cwd: folder, env: installEnv() };
      await runOrThrow(python, ["-m", "venv", folder], options);
      await runOrThrow(join(folder, "bin", "pip"), ["install", ...requirements], options);
    },
  });
  return join(folder, "bin");
}

/** An npm package, given as `name@version`. Gives the `node_modules` folder that holds it. */
export async function npmTool(name: string, spec: string) {
  const folder = await cached({
    name,
    version: spec,
    doing: `Installing ${spec} from npm (once)`,
    async install(folder) {
      writeFileSync(join(folder, "package.json"), "{}");
      const args = ["install", "--no-audit", "--no-fund", "--ignore-scripts", spec];
      await runOrThrow("npm", args, { cwd: folder, env: installEnv() });
    },
  });
  return join(folder, "node_modules");
}

/** Builds the `tool` that `<name>/go.mod` beside this file names. Gives the program's path. */
export async function goTool(name: string) {
  const folder = await cached({
    name,
    version: goModule(name),
    doing: `Building ${name} with Go (once)`,
    install: (folder) => buildGoTool(name, folder),
  });
  return join(folder, name);
}

export function moduleFolder(name: string) {
  return join(__dirname, name);
}

export function goModule(name: string) {
  return readFileSync(join(moduleFolder(name), "go.mod"), "utf8");
}

export async function buildGoTool(name: string, folder: string, flags: readonly string[] = []) {
  await go(moduleFolder(name), ["build", ...flags, "-o", join(folder, name), "tool"]);
}

/** Runs `go` in a module's folder, and gives what it printed. */
export async function go(cwd: string, args: readonly string[]) {
  if (!findOnPath("go")) throw new Error(`${cwd} is built with Go. Install Go 1.26 or newer.`);
  const options = { cwd, env: { ...installEnv(), GOWORK: "off" } };
  return (await runOrThrow("go", args, options)).stdout.trim();
}
