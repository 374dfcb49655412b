import * as tools from "../tools";
import { build } from "../tools/build";
import { keepProxiesForInstalls } from "../tools/host";

/** Prepares what the chosen suites need, so that no test's time limit has to cover an install. */
export default async function globalSetup() {
  keepProxiesForInstalls();
  const steps: Record<string, (...none: never[]) => Promise<unknown>> = { ...tools, build };
  const needs = process.env.TAG_POLICY_TEST_NEEDS?.match(/\w+/g) ?? [];
  await Promise.all(needs.map((need) => steps[need]!()));
}
