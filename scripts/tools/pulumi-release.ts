import { createHash } from "node:crypto";
import { readFileSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { run, runOrThrow } from "../../test/support/run";
import type { Recipe } from "./cache";
import { findOnPath, installEnv } from "./host";

export interface Release {
  version: string;
  /** Of the archive for each platform, as in the release's `pulumi-VERSION-checksums.txt`. */
  sha256: Record<string, string>;
}

export const RELEASE: Release = {
  version: "3.268.0",
  sha256: {
    "darwin-arm64": "ef509a84f0ad8f4ed0ec04be957e6688f094eb9a1cdc676a4864103d66d8a4e9",
    "darwin-x64": "b0c4e37e9fd9573d3e09b65606124486ef2c2049db1237ca6037c4204c6a99a8",
    "linux-arm64": "47c1b9283b7997337b0a373d240f771a6aeb42ee5dd2e213c14604247c7ff15a",
    "linux-x64": "903cafeaa9f6327e4bf53a8b7b99ae660f26198acfa804a2f982bf5de3f1de0b",
  },
};

const RELEASES = "https://github.com/pulumi/pulumi/releases/download";
const PLATFORM = `${process.platform}-${process.arch}`;
/** No connection, or next to no data, for this many seconds counts as being offline. */
const PATIENCE = "5";

export function downloadOf(release: Release): Recipe {
  return {
    name: "pulumi-release",
    version: release.version,
    doing: `No pulumi is on PATH: downloading Pulumi ${release.version} (once)`,
    install: (folder) => download(release, folder),
  };
}

async function download({ version, sha256 }: Release, folder: string) {
  const expected = sha256[PLATFORM];
  if (!expected) throw new Error(`No release is pinned for ${PLATFORM}.`);
  const name = `pulumi-v${version}-${PLATFORM}.tar.gz`;
  const archive = join(folder, name);
  await save(`${process.env.TAG_POLICY_PULUMI_MIRROR || RELEASES}/v${version}/${name}`, archive);
  try {
    const actual = createHash("sha256").update(readFileSync(archive)).digest("hex");
    if (actual !== expected) throw new Error(`${name} has the SHA-256 ${actual}, not ${expected}.`);
    await runOrThrow("tar", ["-xzf", name], { cwd: folder, env: process.env });
  } finally {
    rmSync(archive);
  }
  renameSync(join(folder, "pulumi"), join(folder, "bin"));
}

/** With curl, since Node's own `fetch` ignores the proxy settings. */
async function save(url: string, path: string) {
  if (!findOnPath("curl")) throw new Error("No curl is on PATH.");
  const limits = ["--connect-timeout", PATIENCE, "--speed-time", PATIENCE, "--speed-limit", "1000"];
  const { code, stderr } = await run("curl", ["-fsSL", ...limits, "-o", path, url], {
    env: installEnv(),
  });
  if (code !== 0) throw new Error(stderr.trim());
}
