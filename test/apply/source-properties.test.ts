import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { readPlanFile } from "../../src/run/read-plan";
import { pending, tally, useAccount } from "../support/account";
import { mappings, tagSets } from "../support/arbitraries";
import { recordCall } from "../support/fake-aws/services/cloudtrail";
import { joinOrganization } from "../support/fake-aws/services/organizations";
import { ago, DAY, runInstances, user } from "../support/trail";

const account = useAccount();
const kinds = ["ec2-instances", "ebs-volumes", "ebs-snapshots", "rds-instances"];
const regions = ["us-east-1", "eu-west-1"];
const ACCOUNTS = ["111122223333", "222222222222"];
const SEED = Number(process.env.SEED ?? 20261221);
const RUNS = Number(process.env.RUNS ?? 25);

const key = fc.constantFrom("env", "team", "service");
const value = fc.constantFrom("prd", "Production", "dev", "web", "ada");
const maybe = <T>(item: fc.Arbitrary<T>) => fc.option(item, { freq: 3, nil: undefined });
const idOf = (kind: string, n: number) =>
  `${{ "ec2-instances": "i", "ebs-volumes": "vol", "ebs-snapshots": "snap" }[kind] ?? "db"}-${n}`;

const resources = fc.array(
  fc.record({
    kind: fc.constantFrom("ec2-instances", ...kinds, "ebs-volumes"),
    region: fc.constantFrom(...regions),
    tags: tagSets,
    parent: fc.nat(7),
    creator: maybe(fc.constantFrom("ada", "web")),
  }),
  { minLength: 4, maxLength: 8 },
);

/** What a table is looked up by, and what its rows hold there. */
const facts = fc.constantFrom<[string, string[]]>(
  ["tag:team", ["web", "ada", "dev", "unknown"]],
  ["tag:env", ["prd", "dev", "unknown"]],
  ["tag:owner", ["web", "ada", "prod"]],
  ["id", ["i-0", "i-1", "i-2", "db-3", "vol-2"]],
  ["region", regions],
  ["account", ACCOUNTS],
);

const sources = fc.record({
  place: fc.constantFrom<object>(
    {},
    { regions: [regions[1]] },
    ...ACCOUNTS.map((id) => ({ accounts: [id] })),
  ),
  creator: maybe(fc.constantFrom("owner", "team")),
  inherit: fc.array(
    fc.record({ name: key, overwrite: fc.boolean(), from: maybe(fc.constant(["any"])) }),
    { maxLength: 2 },
  ),
  tables: fc.array(
    fc.record({
      by: facts,
      fills: key,
      cells: fc.array(value, { minLength: 5, maxLength: 5 }),
      overwrite: fc.boolean(),
      isFile: fc.boolean(),
    }),
    { maxLength: 2 },
  ),
  policy: maybe(
    fc.record({
      spelling: fc.constantFrom("env", "Env", "Team"),
      allowed: fc.subarray(["PRD", "dev", "unknown", "web*", "production"], { minLength: 1 }),
      isFile: fc.boolean(),
    }),
  ),
});

type Drawn<Arbitrary> = Arbitrary extends fc.Arbitrary<infer Value> ? Value : never;

let plans = 0;

/** An endpoint of its own gives each plan a pacer of its own: CloudTrail takes two calls a second. */
function planOf(mapping: object) {
  const endpoints = { cloudtrail: `${account.aws.url}/${plans++}` };
  return account.plan({ mapping, kinds, regions, settings: { endpoints } });
}

function file(name: string, text: string) {
  writeFileSync(join(account.folder, name), text);
  return join(account.folder, name);
}

function fill(drawn: Drawn<typeof resources>) {
  account.aws.reset();
  rmSync(account.journal, { recursive: true, force: true });
  const eventTime = ago(DAY);
  drawn.forEach(({ creator, ...resource }, n) => {
    const id = idOf(resource.kind, n);
    // A volume's parent is an instance, and a snapshot's is a volume, so that chains come up.
    const parentKind = resource.kind === "ebs-snapshots" ? "ebs-volumes" : "ec2-instances";
    const candidates = drawn.flatMap((it, at) =>
      it.kind === parentKind && it.region === resource.region ? [at] : [],
    );
    const parent = idOf(parentKind, candidates[resource.parent % candidates.length] ?? 9);
    account.aws.add({ ...resource, id, parent, extra: { launchTime: eventTime } });
    const event = { eventTime, awsRegion: resource.region, userIdentity: user(creator ?? "") };
    if (creator && resource.kind === "ec2-instances")
      recordCall(account.aws, runInstances([id], event));
  });
}

/** The mapping's sections for these sources. It writes their files. */
function sectionsOf({ creator, tables, policy }: Drawn<typeof sources>) {
  const lookup = tables.map(({ by: [fact, keys], fills, cells, overwrite, isFile }, n) => {
    const rows = keys.map((Key, row) => ({ Key, Value: cells[row] }));
    const csv = ["Key,Value", ...rows.map(({ Key, Value }) => `${Key},${Value}`)].join("\n");
    const isCircle = tables.slice(0, n + 1).some((it) => fact === `tag:${it.fills}`);
    const table = isFile ? { file: file(`table-${n}.csv`, csv) } : { rows };
    return {
      ...table,
      by: { Key: fact },
      fill: { [fills]: "Value" },
      overwrite: overwrite && !isCircle,
    };
  });
  const document = policy && {
    tags: {
      [policy.spelling]: {
        tag_key: policy.spelling,
        tag_value: policy.allowed,
        enforced_for: ["ec2:instance"],
      },
    },
  };
  if (document && !policy.isFile) joinOrganization(account.aws, document);
  return {
    ...(lookup.length > 0 && { lookup }),
    ...(creator && { creator: { tag: creator, kinds: ["ec2-instances"] } }),
    ...(policy && {
      organization_policy: policy.isFile
        ? file("policy.json", JSON.stringify(document))
        : "effective",
    }),
  };
}

test("with every source of values, a saved plan needs none of them again, settles, and can be undone", async () => {
  const rulesUsed = new Set<string>();
  const property = fc.asyncProperty(
    mappings(kinds),
    sources,
    resources,
    async (plain, drawn, found) => {
      fill(found);
      const placed = (rules: readonly object[]) =>
        rules.map((rule) => ({ ...rule, ...drawn.place }));
      const mapping = {
        ...plain,
        inherit: [...drawn.inherit, ...plain.inherit],
        keys: placed(plain.keys),
        exclude: placed(plain.exclude),
        ...sectionsOf(drawn),
      };
      const before = account.aws.snapshot();
      const saved = file("plan.json", JSON.stringify(await planOf(mapping)));

      const plan = readPlanFile(saved);
      const changes = plan.resources.flatMap((resource) => resource.changes);
      for (const { rule } of changes) rulesUsed.add(rule.replace(/\[.*/, ""));
      const files = ["table-0.csv", "table-1.csv", "policy.json"].map((name) =>
        join(account.folder, name),
      );
      for (const path of files) rmSync(path, { force: true });
      for (const { rule, oldValue } of changes)
        if (oldValue) rulesUsed.add(`${rule.replace(/\[.*/, "")} replaces`);
      account.aws.clearCalls();
      const result = await account.apply(plan);
      expect(tally(result)).toEqual(changes.length > 0 ? { written: changes.length } : {});
      expect(account.aws.callsTo({ service: ["cloudtrail", "organizations"] })).toEqual([]);

      sectionsOf({ ...drawn, policy: drawn.policy?.isFile ? drawn.policy : undefined });
      // A source that was kept for a refused change may go once its value stands under another key.
      const kept = plan.skipped.filter(({ reason }) => reason.startsWith("it is the source of"));
      const left = pending(await planOf(mapping));
      expect(kept.map(({ id, change }) => `${id} ${change.key}=null`)).toEqual(
        expect.arrayContaining(left),
      );
      if (result.journal) await account.undo();
      expect(account.aws.snapshot()).toEqual(before);
    },
  );
  await fc.assert(property, { seed: SEED, numRuns: RUNS, endOnFailure: true });
  expect([...rulesUsed]).toEqual(
    expect.arrayContaining(["creator", "inherit replaces", "lookup", "organization_policy"]),
  );
}, 600_000);
