import { chmodSync, copyFileSync } from "node:fs";
import { join } from "node:path";
import type { Recipe } from "./cache";
import { buildGoTool, go, goModule, moduleFolder } from "./installers";
import { LANGUAGE_HOST_VERSION, buildLanguageHost } from "./language-host";

const VERSION = /pulumi\/pkg\/v3 v(\S+)/.exec(goModule("pulumi"))![1]!;
const SDK = "github.com/pulumi/pulumi/sdk/v3";
const LAUNCHER = "pulumi-resource-pulumi-nodejs";

export const PULUMI_BUILD: Recipe = {
  name: "pulumi",
  version: goModule("pulumi") + LANGUAGE_HOST_VERSION,
  doing: `Building Pulumi ${VERSION} with Go (once, about 8 CPU minutes)`,
  install: (folder) => build(join(folder, "bin")),
};

/** False without Go, or with one that is older than go.mod asks and cannot fetch a newer one. */
export function canBuild() {
  return go(moduleFolder("pulumi"), ["list", "-m"]).then(
    () => true,
    () => false,
  );
}

async function build(bin: string) {
  await buildGoTool("pulumi", bin, ["-ldflags", `-X ${SDK}/go/common/version.Version=v${VERSION}`]);
  await buildLanguageHost(bin);
  const sdk = await go(moduleFolder("pulumi"), ["list", "-m", "-f", "{{.Dir}}", SDK]);
  copyFileSync(join(sdk, "nodejs", "dist", LAUNCHER), join(bin, LAUNCHER));
  chmodSync(join(bin, LAUNCHER), 0o755);
}
