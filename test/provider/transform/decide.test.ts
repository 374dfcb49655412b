import fc from "fast-check";
import { compileDecider, type Declared } from "../../../provider/transform/decide";
import { LATER } from "../../../provider/transform/facts";
import { compileRules } from "../../../src/rules";
import { mappings, subjects } from "../../support/arbitraries";
import { applied, mappingOf } from "../../support/mappings";

const set = (name: string, value: string) => ({ name, value });
const MAPPING = {
  copy_tags: { sources: "Environment", destination: "env", move: true },
  tags: { source: set("env", "prd"), destination: set("backup", "daily") },
  keys: { pattern: ".*-prod", destination: set("env", "prd") },
  inherit: "team",
  defaults: { env: "unknown", backup: "none", team: "unknown" },
  sanity: { tag_name: "env", remap: { prd: "prod.*" }, otherwise: "other" },
  remove: "tmp",
};

function decided(declared: Partial<Declared>, more = {}) {
  const resource = {
    kind: "s3-buckets",
    id: "a",
    keyElements: [],
    tags: new Map(),
    mayHaveParent: false,
    ...declared,
  };
  const changes = compileDecider(mappingOf({ ...MAPPING, ...more }))(resource);
  return Object.fromEntries(changes.map(({ key, newValue }) => [key, newValue]));
}

const tags = (record: Record<string, string>) => new Map(Object.entries(record));
const ALL = { env: "prd", backup: "daily", team: "unknown" };

test.each([
  ["everything is declared", { keyElements: ["a-prod"] }, ALL],
  ["the name is generated", { keyElements: [LATER] }, { team: "unknown" }],
  ["an earlier key element settles it", { keyElements: ["a-prod", LATER] }, ALL],
  ["only a later one would", { keyElements: [LATER, "a-prod"] }, { team: "unknown" }],
  [
    "a declared tag beats a generated name",
    { keyElements: [LATER], tags: tags({ Environment: "Production", tmp: "1" }) },
    { ...ALL, Environment: null, tmp: null },
  ],
  ["a parent could supply a tag", { mayHaveParent: true }, { env: "unknown", backup: "none" }],
  ["a source's value is yet to come", { tags: tags({ Environment: LATER }) }, { team: "unknown" }],
])("when %s", (_, declared, expected) => {
  expect(decided(declared)).toEqual(expected);
});

test.each([
  [{ id: "legacy-.*" }, { id: "legacy-1" }, true],
  [{ id: "legacy-.*" }, { id: LATER }, true],
  [{ id: "legacy-.*" }, { id: "new-1" }, false],
  [{ id: "legacy-.*", kinds: "ec2-instances" }, { id: LATER }, false],
  [{ id: "legacy-.*", tag: set("keep", "yes") }, { id: LATER }, false],
  [{ tag: set("keep", "yes") }, { tags: tags({ keep: LATER }) }, true],
])("exclude %j leaves %j alone: %s", (exclude, declared, isLeft) => {
  expect(Object.keys(decided(declared, { exclude }))).toHaveLength(isLeft ? 0 : 3);
});

test.each([
  ["an OU decides it", { assign: { ous: "Prod", destination: set("team", "web") } }, {}],
  ["the account may have it", { inherit: { name: "team", from: "account" } }, {}],
  [
    "a parent may overwrite it",
    { inherit: { name: "team", overwrite: true }, sanity: { tag_name: "team", remap: { a: "b" } } },
    { mayHaveParent: true, tags: tags({ team: "b" }) },
  ],
])("a tag is left to the policy when %s", (_, more, declared) => {
  expect(Object.keys(decided(declared, more)).sort()).toEqual(["backup", "env"]);
});

describe("against the policy, on generated mappings", () => {
  const KINDS = ["s3-buckets", "rds-instances"];
  const options = { seed: 6, numRuns: 600 };

  test("with everything declared, it makes the policy's changes", () => {
    const property = fc.property(mappings(KINDS), subjects(KINDS), (mapping, generated) => {
      const subject = { ...generated, inherited: [] };
      const rules = compileRules(mapping);
      const wanted = rules.excludes(subject) ? [] : rules.evaluate(subject).changes;
      const changes = compileDecider(mapping)({ ...subject, mayHaveParent: false });
      expect(applied(subject.tags, changes)).toEqual(applied(subject.tags, wanted));
    });
    fc.assert(property, options);
  });

  test("whatever is hidden from it, each change is the policy's, and the policy undoes none", () => {
    const hidden = fc.record({ id: fc.boolean(), elements: fc.tuple(fc.boolean(), fc.boolean()) });
    const property = fc.property(
      mappings(KINDS),
      subjects(KINDS),
      hidden,
      (mapping, generated, hide) => {
        const subject = {
          ...generated,
          inherited: generated.inherited!.filter((it) => "value" in it),
        };
        const changes = compileDecider(mapping)({
          ...subject,
          id: hide.id ? LATER : subject.id,
          keyElements: subject.keyElements.map((text, index) =>
            hide.elements[index] ? LATER : text,
          ),
          mayHaveParent: subject.inherited.length > 0,
        });
        const rules = compileRules(mapping);
        const policy = (from: typeof subject.tags) => {
          const resource = { ...subject, tags: from };
          return applied(from, rules.excludes(resource) ? [] : rules.evaluate(resource).changes);
        };
        const alone = policy(subject.tags);
        const afterwards = policy(applied(subject.tags, changes));
        for (const { key, newValue } of changes) {
          expect([key, alone.get(key), afterwards.get(key)]).toEqual([
            key,
            newValue ?? undefined,
            newValue ?? undefined,
          ]);
        }
      },
    );
    fc.assert(property, options);
  });
});
