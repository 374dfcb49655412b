import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { go, goModule, moduleFolder } from "./installers";

const NAME = "pulumi-language-nodejs";
const SDK = "github.com/pulumi/pulumi/sdk/v3";

// The last host that is part of a Go module of Pulumi's is years older than the engine. It relays a
// program's calls, and drops those that it does not know, such as the one that registers a
// transform. This one change has the program call the engine itself.
const RELAY = 'fmt.Sprintf("127.0.0.1:%d", handle.Port)';
const ENGINE = "req.GetMonitorAddress()";

export const LANGUAGE_HOST_VERSION = goModule(NAME) + ENGINE;

export async function buildLanguageHost(bin: string) {
  const module = moduleFolder(NAME);
  await go(module, ["mod", "download", SDK]);
  const original = join(
    await go(module, ["list", "-m", "-f", "{{.Dir}}", SDK]),
    "nodejs/cmd",
    NAME,
  );
  const copy = join(bin, "source");
  mkdirSync(copy, { recursive: true });
  for (const folder of [module, original]) {
    for (const name of readdirSync(folder)) {
      const text = readFileSync(join(folder, name), "utf8");
      writeFileSync(join(copy, name), text.replace(RELAY, ENGINE));
    }
  }
  await go(copy, ["build", "-o", join(bin, NAME), "."]);
  rmSync(copy, { recursive: true });
}
