import fc from "fast-check";
import { compileRules } from "../../src/rules";
import { findingsOn } from "../../src/run/mapping-warnings";
import { suggestMapping } from "../../src/suggest";
import { changeFinder } from "../../src/suggest/worth";
import { mappingOf } from "../support/mappings";
import { holding, some } from "./accounts";

const check = (mapping) =>
  findingsOn(mapping, ["s3-buckets", "ec2-instances", "rds-instances"], {});

const KEYS = [
  "env",
  "Env",
  "env ",
  "stage",
  "Stage",
  "team",
  "Team",
  "team_name",
  "a|b",
  "A|B",
  "is-live",
  "Backup",
  "backup",
  "PatchGroup",
  "patchgroup",
  "CreatedBy",
  "Name",
];
const VALUES = [
  "prod",
  "Prod",
  " prod",
  "production",
  "prodution",
  "dev",
  "DEV ",
  "build",
  "web",
  "Web",
  "web-team",
  "R&D",
  "r&d",
  "a*",
  "A*",
  "true",
  "Yes",
  "no",
  "NULL",
  "",
  "${x}",
  "EC2 Image Builder",
  "eks-cluster-sg-prod",
];
const stacks = fc
  .tuple(
    fc.integer({ min: 1, max: 6 }),
    fc.dictionary(fc.constantFrom(...KEYS), fc.constantFrom(...VALUES), { maxKeys: 3 }),
    fc.constantFrom("x", "prod", "web-dev", "non-prod"),
  )
  .map(([count, tags, name]) => some(count, tags, name));

test("whatever the tags, check has nothing to say, no value is unmatched, and no entry is idle", () => {
  let rules = 0;
  const property = fc.property(fc.array(stacks, { minLength: 8, maxLength: 30 }), (account) => {
    const resources = account.flat();
    const { mapping, additions } = suggestMapping(resources, { check });
    rules += additions.length;
    expect(check(mappingOf(mapping))).toEqual([]);
    const compiled = compileRules(mapping);
    expect(resources.flatMap((one) => compiled.evaluate(one).unmatched)).toEqual([]);

    const changes = resources.flatMap(changeFinder(compiled));
    expect(
      changes.filter(({ key, newValue }) => /backup|patch/i.test(key) || newValue === null),
    ).toEqual([]);
    for (const { key, text } of additions.filter((one) => one.section === "sanity")) {
      expect(changes).toContainEqual(expect.objectContaining({ key, newValue: text }));
    }
  });
  fc.assert(property, { seed: 16, numRuns: 100 });
  expect(rules).toBeGreaterThan(200);
});

test("a spelling that some services refuse is left to a person", () => {
  const account = holding("team", { "R&D (core)": 9, "r&d (core)": 1 });
  expect(suggestMapping(account, { check })).toMatchObject({
    additions: [],
    withheld: [{ reason: expect.stringContaining("AWS would refuse") }],
  });
});
