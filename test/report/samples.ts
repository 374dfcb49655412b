export const add = (key, newValue, more = {}) => ({
  key,
  oldValue: null,
  newValue,
  rule: `defaults.${key}`,
  ...more,
});
export const overwrite = (key, oldValue, newValue) => ({
  key,
  oldValue,
  newValue,
  rule: "sanity[0]",
});
export const remove = (key, oldValue) => ({ key, oldValue, newValue: null, rule: "remove[0]" });

export const instance = (id, more = {}) => ({
  kind: "ec2-instances",
  region: "us-east-1",
  id,
  ...more,
});

export const planOf = (more = {}) => ({
  formatVersion: 1,
  accountId: "111122223333",
  kinds: ["ec2-instances"],
  regions: ["us-east-1"],
  mapping: {},
  scanned: 40,
  excluded: 0,
  resources: [],
  skipped: [],
  unread: [],
  conflicts: [],
  unmatched: [],
  coverage: [],
  notices: [],
  ...more,
});

export const resultOf = (results, more = {}) => ({
  accountId: "111122223333",
  results,
  calls: { calls: 1234, retries: 1, throttles: 0 },
  notices: [],
  ...more,
});

export const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));

/** One of everything that a plan can hold. */
export const FULL_PLAN = planOf({
  excluded: 3,
  resources: [
    instance("i-1", {
      changes: [
        remove("ENV", "Production"),
        add("env", "prd", {
          rule: "copy_tags[0]",
          source: "ENV",
          respelt: { from: "Production", rule: "sanity[0]" },
        }),
      ],
    }),
    {
      kind: "elasticbeanstalk-environments",
      region: "us-east-1",
      id: "shop",
      changes: [overwrite("env", "staging", "stg")],
      sideEffect: "starts an environment update",
    },
    {
      kind: "s3-buckets",
      region: "us-east-1",
      id: "logs",
      changes: [add("team", "unknown")],
      fromIndex: true,
    },
  ],
  skipped: [
    instance("i-2", { change: add("team", "web"), outcome: "skipped", reason: "it has 50 tags" }),
    instance("i-3", { change: add("team", "web"), outcome: "deferred", reason: "it is busy" }),
  ],
  unread: [
    { kind: "rds-clusters", region: "us-east-1", reason: "needs rds:DescribeDBClusters" },
    instance("i-4", { reason: "timed out" }),
    instance("i-5", { reason: "timed out" }),
  ],
  conflicts: [instance("i-6", { key: "env", reason: "Env and ENV disagree" })],
  unmatched: [{ key: "env", value: "qa", count: 2 }],
  coverage: ["ec2-instances", "s3-buckets"].map((kind) => ({
    key: "env",
    kind,
    region: "us-east-1",
    now: { real: 500, default: 100, missing: 400 },
    after: { real: 999, default: 1, missing: 0 },
  })),
  notices: ["Allow tag:GetResources for a faster scan."],
});

/** A plan with `text` in every place that AWS or a mapping can fill. */
export const planFullOf = (text) => {
  const change = { key: text, oldValue: text, newValue: text, rule: text, source: text };
  return planOf({
    resources: [instance(text, { changes: [{ ...change, respelt: { from: text, rule: text } }] })],
    skipped: [instance(text, { change, outcome: "skipped", reason: text })],
    unread: [instance(text, { reason: text })],
    conflicts: [instance(text, { key: text, reason: text })],
    unmatched: [{ key: text, value: text, count: 1 }],
    notices: [`${text} was seen`],
  });
};
