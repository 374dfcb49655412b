import { Faults } from "./faults";
import { Identities } from "./identities";
import { Rates } from "./rates";
import { Store } from "./store";
import type { Call, FakeAwsOptions } from "./types";

const DEFAULTS = {
  accountId: "111122223333",
  partition: "aws",
  regions: ["us-east-1", "eu-west-1"] as readonly string[],
  disabledRegions: [] as readonly string[],
  pageSize: 5,
  latencyMs: 0,
  beanstalkUpdateMs: 0,
  recordInputs: true,
};

/** All the state of one fake, which `reset` replaces. */
export function createWorld(given: FakeAwsOptions) {
  const defined = Object.entries(given).filter(([, value]) => value !== undefined);
  const options = { ...DEFAULTS, ...(Object.fromEntries(defined) as object) };
  const store = new Store();
  const identities = new Identities(options.partition, store);
  identities.addKey("testing", options.accountId);
  return {
    options,
    identities,
    store,
    faults: new Faults(),
    rates: new Rates(given.rates),
    calls: [] as Call[],
  };
}

export type World = ReturnType<typeof createWorld>;
