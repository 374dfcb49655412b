/**
 * The programs that tests, the demo and the benchmark need. Each function installs its tool on
 * first use, into a per-user cache outside the clone, and gives the path.
 */
import { join } from "node:path";
import { goTool, npmTool, pythonTool } from "./installers";

export { chromiumPath } from "./chromium";
export { pythonTool } from "./installers";
export { pulumiFolder } from "./pulumi-cli";

export async function motoPython() {
  return join(await pythonTool("moto", ["moto[server]==5.2.7"]), "python");
}

export function actionlintPath() {
  return goTool("actionlint");
}

/** The folder that holds a `node` of major version 22. */
export async function node22Folder() {
  // The packages that the npm package `node` would fetch in an install script.
  const { platform, arch } = process;
  const name = `node-${platform === "darwin" && arch === "arm64" ? "bin-" : ""}${platform}-${arch}`;
  return join(await npmTool("node", `${name}@22`), name, "bin");
}

export async function bunPath() {
  // The package that the npm package `bun` would pick in an install script.
  const name = `@oven/bun-${process.platform}-${process.arch.replace("arm64", "aarch64")}`;
  return join(await npmTool("bun", `${name}@1.5.0`), name, "bin", "bun");
}

export async function pnpmPath() {
  return join(await npmTool("pnpm", "pnpm@10"), ".bin", "pnpm");
}
