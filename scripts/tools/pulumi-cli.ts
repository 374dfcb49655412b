import { chmodSync, copyFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { runOrThrow } from "../../test/support/run";
import { cached } from "./cache";
import { findOnPath, installEnv } from "./host";
import { buildGoTool, go, goModule, moduleFolder } from "./installers";
import { LANGUAGE_HOST_VERSION, buildLanguageHost } from "./language-host";

const VERSION = /pulumi\/pkg\/v3 v(\S+)/.exec(goModule("pulumi"))![1]!;
const SDK = "github.com/pulumi/pulumi/sdk/v3";
const LAUNCHER = "pulumi-resource-pulumi-nodejs";

/** The folder that holds `pulumi`: the one on PATH, else one built with Go, else a download. */
export async function pulumiFolder() {
  const own = findOnPath("pulumi");
  if (own) return dirname(own);
  const folder = await cached({
    name: "pulumi",
    version: goModule("pulumi") + LANGUAGE_HOST_VERSION,
    doing: `No pulumi is on PATH: installing ${VERSION} (once; building it with Go takes minutes)`,
    install: async (folder) => ((await canBuild()) ? build(join(folder, "bin")) : download(folder)),
  });
  return join(folder, "bin");
}

/** False without Go, or with one that is older than go.mod asks and cannot fetch a newer one. */
function canBuild() {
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

async function download(root: string) {
  const installer = join(root, "install.sh");
  const options = { env: installEnv() };
  await runOrThrow("curl", ["-fsSL", "-o", installer, "https://get.pulumi.com"], options);
  const flags = ["--version", VERSION, "--install-root", root, "--no-edit-path"];
  await runOrThrow("sh", [installer, ...flags], options);
}
