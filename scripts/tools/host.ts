import { accessSync, constants, statSync } from "node:fs";
import { delimiter, resolve } from "node:path";

const KEPT_PROXIES = "TAG_POLICY_INSTALL_PROXIES";

/** The full path of the first of these programs that is on PATH. */
export function findOnPath(...names: string[]) {
  const folders = (process.env.PATH ?? "").split(delimiter).filter(Boolean);
  return names.flatMap((name) => folders.map((folder) => resolve(folder, name))).find(isProgram);
}

function isProgram(path: string) {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

export function pathWith(...folders: string[]) {
  return [...folders, process.env.PATH].join(delimiter);
}

/** Tests run without the user's proxy settings, but the installers that they start need them. */
export function keepProxiesForInstalls() {
  const proxies = Object.entries(process.env).filter(([name]) => /^\w+_proxy$/i.test(name));
  process.env[KEPT_PROXIES] = JSON.stringify(Object.fromEntries(proxies));
}

/** The environment for a package manager. */
export function installEnv(): NodeJS.ProcessEnv {
  return { ...process.env, ...JSON.parse(process.env[KEPT_PROXIES] ?? "{}") };
}
