import { rmSync } from "node:fs";
import fc from "fast-check";
import { TagPolicyError } from "../../src/errors";
import { forgetBucketWrites } from "../../src/kinds/machinery/bucket-writes";
import type { Mapping } from "../../src/mapping/types";
import { pending, useAccount } from "../support/account";
import { mappings, tagSets } from "../support/arbitraries";
import type { Fault, ResourceInput } from "../support/fake-aws/types";

const account = useAccount();
const kinds = [
  "ec2-instances",
  "ebs-volumes",
  "s3-buckets",
  "rds-instances",
  "rds-clusters",
  "elasticbeanstalk-environments",
];
const PREFIXES: Record<string, string> = { "ec2-instances": "i", "ebs-volumes": "vol" };
const settings = { retry: { maxBackoff: "2ms" }, bounds: { grace: 20 } };
const SEED = Number(process.env.SEED ?? 20261221);
const RUNS = Number(process.env.RUNS ?? 40);
const LONG = 600_000;

const accounts = fc
  .array(
    fc.record({
      kind: fc.constantFrom(...kinds),
      tags: tagSets,
      parent: fc.nat(9),
      abac: fc.boolean(),
    }),
    { minLength: 4, maxLength: 14 },
  )
  .map((resources) =>
    resources.map(({ kind, tags, parent, abac }, n): ResourceInput => {
      const id = `${PREFIXES[kind] ?? "web"}-${n}`;
      if (kind === "ebs-volumes") return { kind, id, tags, parent: `i-${parent}` };
      if (kind === "rds-instances") return { kind, id, tags, cluster: `web-${parent}` };
      if (kind === "s3-buckets") return { kind, id, tags, abac };
      // Beanstalk holds no empty value, and its Name is AWS's.
      const isHeld = ([key, value]: [string, string]) => value !== "" && key !== "Name";
      return { kind, id, tags: kind.includes("beanstalk") ? [...tags].filter(isHeld) : tags };
    }),
  );

const faults: fc.Arbitrary<Fault> = fc
  .tuple(
    fc.constantFrom<Fault>(
      { error: "denied" },
      { error: "internal" },
      { lose: "reply" },
      { lose: "request" },
      { error: "throttled", times: 1 },
    ),
    fc.constantFrom<Fault>(
      { write: true },
      { write: true },
      { write: false },
      { service: "s3control" },
      { action: /Remove|Untag|Delete/ },
    ),
    fc.record({ skip: fc.nat(8), times: fc.integer({ min: 1, max: 8 }) }),
  )
  .map(([effect, target, timing]) => ({ ...timing, ...target, ...effect }));

function fill(resources: readonly ResourceInput[]) {
  account.aws.reset();
  forgetBucketWrites();
  rmSync(account.journal, { recursive: true, force: true });
  for (const resource of resources) account.aws.add(resource);
  return account.aws.snapshot();
}

const up = (mapping: Mapping) => account.up({ mapping, kinds, settings });

test(
  "one run settles, and undo restores every tag",
  async () => {
    const property = fc.asyncProperty(mappings(kinds), accounts, async (mapping, resources) => {
      const before = fill(resources);
      const { journal } = await up(mapping);
      expect(pending(await account.plan({ mapping, kinds }))).toEqual([]);
      if (journal) await account.undo();
      expect(account.aws.snapshot()).toEqual(before);
    });
    await fc.assert(property, { seed: SEED, numRuns: RUNS, endOnFailure: true });
  },
  LONG,
);

test(
  "under faults and cancels nothing is lost, the summary is true, and one more run mends all",
  async () => {
    const cancels = fc.option(fc.nat(25), { freq: 2 });
    const seen = new Set<string>();
    const property = fc.asyncProperty(
      mappings(kinds),
      accounts,
      fc.array(faults, { minLength: 1, maxLength: 4 }),
      cancels,
      async (mapping, resources, injected, cancelAt) => {
        fill(resources);
        await up(mapping);
        const faultFree = account.aws.snapshot();

        const before = fill(resources);
        const session = await account.connect(settings);
        const controller = new AbortController();
        const options = { mapping, kinds, signal: controller.signal };
        for (const fault of injected) account.aws.inject(fault);
        if (cancelAt !== null)
          account.aws.inject({ skip: cancelAt + 6, before: () => controller.abort() });
        const plan = await account.plan(options, session).catch((error) => {
          if (!(error instanceof TagPolicyError)) throw error;
        });
        const result = plan && (await account.apply(plan, options, session));
        account.aws.clearFaults();

        const after = account.aws.snapshot();
        const expected = structuredClone(before);
        for (const { kind, id, change, outcome } of result?.results ?? []) {
          seen.add(outcome);
          const { arn } = account.aws.get(kind, id);
          const landed =
            outcome === "unknown"
              ? (after[arn][change.key] ?? null) === change.newValue
              : outcome === "written";
          if (!landed) continue;
          expect(pending(plan!)).toContain(`${id} ${change.key}=${change.newValue}`);
          if (change.newValue === null) delete expected[arn][change.key];
          else expected[arn][change.key] = change.newValue;
        }
        expect(after).toEqual(expected);

        await up(mapping);
        expect(account.aws.snapshot()).toEqual(faultFree);
      },
    );
    await fc.assert(property, { seed: SEED, numRuns: RUNS, endOnFailure: true });
    expect([...seen]).toEqual(expect.arrayContaining(["written", "failed", "not-started"]));
  },
  LONG,
);
