import { chromium } from "playwright-core";
import { chromiumPath } from "../../../scripts/tools";
import { loopbackEnv } from "../../support/environment";

/** Playwright already turns off background networking; the resolver rule makes sure of it. */
export async function launchBrowser() {
  return chromium.launch({
    executablePath: await chromiumPath(),
    args: ["--disable-gpu", "--disable-quic", "--host-resolver-rules=MAP * ~NOTFOUND"],
    env: loopbackEnv(),
  });
}
