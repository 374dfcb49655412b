import * as tools from "../../../scripts/tools";
import { build } from "../../../scripts/tools/build";
import { keepProxiesForInstalls } from "../../../scripts/tools/host";

/** Prepares what the chosen suites need, so that no test's time limit has to cover an install. */
export default async function globalSetup() {
  keepProxiesForInstalls();
  const needs = new Set(process.env.TAG_POLICY_TEST_NEEDS?.match(/\w+/g));
  const types = needs.delete("types");
  const steps: Record<string, (...none: never[]) => Promise<unknown>> = {
    ...tools,
    build: () => build({ types }),
  };
  await Promise.all([...needs].map((need) => steps[need]!()));
}
