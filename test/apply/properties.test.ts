import { rmSync } from "node:fs";
import fc from "fast-check";
import type { ApplyResult } from "../../src/apply/types";
import { TagPolicyError } from "../../src/errors";
import { forgetBucketWrites } from "../../src/kinds/machinery/bucket-writes";
import type { Mapping } from "../../src/mapping/types";
import type { Change } from "../../src/rules/types";
import { pending, useAccount } from "../support/account";
import { mappings, tagSets } from "../support/arbitraries";
import type { Fault, Governance, ResourceInput } from "../support/fake-aws/types";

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

const key = fc.constantFrom("env", "team", "service", "Env", "owner", "tmp-1");

/** Refusals of single keys and values, which hold for a whole run. */
const governances: fc.Arbitrary<Governance> = fc.record({
  denies: fc.array(
    fc.oneof(
      fc.record({ tagKey: key }),
      fc.record({ tagValue: fc.constantFrom("unknown", "prd", "web*") }),
      fc.record({ tagKey: key, resource: fc.constantFrom("*-1", "*-2", "*-3") }),
    ),
    { maxLength: 2 },
  ),
  tagPolicy: fc.dictionary(key, fc.subarray(["prd", "dev", "unknown", "web*"]), { maxKeys: 1 }),
  terse: fc.boolean(),
});

function fill(resources: readonly ResourceInput[]) {
  account.aws.reset();
  forgetBucketWrites();
  rmSync(account.journal, { recursive: true, force: true });
  for (const resource of resources) account.aws.add(resource);
  return account.aws.snapshot();
}

function hasSplitAdditions(result: ApplyResult | void) {
  const additions = (result ? result.results : []).filter(({ change }) => change.newValue !== null);
  const written = additions.filter(({ outcome }) => outcome === "written");
  return additions.some(
    ({ id, outcome }) => outcome !== "written" && written.some((one) => one.id === id),
  );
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
  "under faults, refusals and cancels nothing is lost, the summary is true, and one more run mends all",
  async () => {
    const cancels = fc.option(fc.nat(25), { freq: 2 });
    const seen = new Set<string>();
    const property = fc.asyncProperty(
      mappings(kinds),
      accounts,
      fc.array(faults, { minLength: 1, maxLength: 4 }),
      cancels,
      fc.option(governances, { freq: 2, nil: {} }),
      async (mapping, resources, injected, cancelAt, governance) => {
        fill(resources);
        await up(mapping);
        const faultFree = account.aws.snapshot();

        const before = fill(resources);
        const session = await account.connect(settings);
        const controller = new AbortController();
        const options = { mapping, kinds, signal: controller.signal };
        account.aws.govern(governance);
        for (const fault of injected) account.aws.inject(fault);
        if (cancelAt !== null)
          account.aws.inject({ skip: cancelAt + 6, before: () => controller.abort() });
        const plan = await account.plan(options, session).catch((error) => {
          if (!(error instanceof TagPolicyError)) throw error;
        });
        const result = plan && (await account.apply(plan, options, session));
        account.aws.clearFaults();
        account.aws.govern({});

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
        // Rules may draw on the keys that landed in place of one that was refused.
        if (hasSplitAdditions(result))
          expect(pending(await account.plan({ mapping, kinds }))).toEqual([]);
        else expect(account.aws.snapshot()).toEqual(faultFree);
      },
    );
    await fc.assert(property, { seed: SEED, numRuns: RUNS, endOnFailure: true });
    expect([...seen]).toEqual(expect.arrayContaining(["written", "failed", "not-started"]));
  },
  LONG,
);

test(
  "a refused key costs no other change, but for the removal of its source",
  async () => {
    let refused = 0;
    const property = fc.asyncProperty(
      mappings(kinds),
      accounts,
      key,
      fc.boolean(),
      async (mapping, resources, barred, isNamed) => {
        const before = fill(resources);
        const session = await account.connect(settings);
        const plan = await account.plan({ mapping, kinds }, session);
        account.aws.govern(
          isNamed ? { tagPolicy: { [barred]: [] } } : { denies: [{ tagKey: barred }] },
        );
        const isBarred = ({ key, newValue }: Change) =>
          isNamed
            ? newValue !== null && key.toLowerCase() === barred.toLowerCase()
            : key === barred;
        const { results, journal } = await account.apply(plan, {}, session);

        for (const { id, changes } of plan.resources) {
          for (const change of changes) {
            const isSource = changes.some(
              (other) => isBarred(other) && change.needs?.includes(other.key),
            );
            const { outcome } = results.find(
              (one) => one.id === id && one.change.key === change.key,
            )!;
            expect(outcome).toBe(isSource ? "skipped" : isBarred(change) ? "failed" : "written");
            if (outcome === "failed") refused += 1;
          }
        }
        account.aws.govern({});
        if (journal && results.some(({ outcome }) => outcome === "written")) await account.undo();
        expect(account.aws.snapshot()).toEqual(before);
      },
    );
    await fc.assert(property, { seed: SEED, numRuns: RUNS / 2, endOnFailure: true });
    expect(refused).toBeGreaterThan(0);
  },
  LONG,
);
