import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { runOrThrow } from "../../test/support/run";
import { announced } from "./cache";
import { findOnPath, installEnv } from "./host";

const NAMES = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable"];

/** The path of a Chromium: `CHROMIUM_PATH`, one on PATH, Debian's (as root), else Playwright's. */
export async function chromiumPath(): Promise<string> {
  const own = process.env.CHROMIUM_PATH || findOnPath(...NAMES);
  if (own) return own;
  return process.getuid?.() === 0 && findOnPath("apt-get") ? fromDebian() : fromPlaywright();
}

async function fromDebian() {
  const options = { env: { ...installEnv(), DEBIAN_FRONTEND: "noninteractive" } };
  const install = ["install", "-y", "--no-install-recommends", "-o", "DPkg::Lock::Timeout=600"];
  await announced("Installing Chromium with apt-get (once)", async () => {
    await runOrThrow("apt-get", ["update"], options);
    await runOrThrow("apt-get", [...install, "chromium", "fonts-liberation"], options);
  });
  const installed = findOnPath(...NAMES);
  if (!installed) throw new Error("apt-get put no chromium on PATH. Set CHROMIUM_PATH.");
  return installed;
}

async function fromPlaywright() {
  const path: string = require("playwright-core").chromium.executablePath();
  if (!existsSync(path)) {
    const cli = join(dirname(require.resolve("playwright-core")), "cli.js");
    await announced("Installing Chromium with Playwright (once)", () =>
      runOrThrow(process.execPath, [cli, "install", "--no-shell", "chromium"], {
        env: installEnv(),
      }),
    );
  }
  return path;
}
