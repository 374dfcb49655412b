import { dirname, join } from "node:path";
import { cached, installed, say } from "./cache";
import { findOnPath } from "./host";
import { PULUMI_BUILD, canBuild } from "./pulumi-build";
import { RELEASE, downloadOf } from "./pulumi-release";

/** The folder that holds `pulumi`, if there is one on PATH or in the cache. */
export function readyPulumi(release = RELEASE) {
  const own = findOnPath("pulumi");
  if (own) return dirname(own);
  const folder = installed(downloadOf(release)) ?? installed(PULUMI_BUILD);
  return folder && join(folder, "bin");
}

/** The folder that holds `pulumi`: one that is ready, else Pulumi's release, else a Go build. */
export async function pulumiFolder(release = RELEASE) {
  return readyPulumi(release) ?? join(await cached(downloadOf(release)).catch(buildInstead), "bin");
}

async function buildInstead(error: Error) {
  const failure = `Pulumi could not be downloaded: ${error.message}`;
  if (!(await canBuild())) {
    throw new Error(
      `${failure}\nPut pulumi on PATH (https://www.pulumi.com/docs/install/), ` +
        "or install Go 1.26 or newer to have it built.",
    );
  }
  say(failure);
  return cached(PULUMI_BUILD);
}
