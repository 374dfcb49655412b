import { kindNamed } from "../../src/kinds";
import { makePlan } from "../../src/plan";
import { compileRules } from "../../src/rules";
import { mappingOf } from "../support/mappings";

const NEEDS_ENV = { defaults: { env: "unknown" } };
const INHERITS = { inherit: ["env"], ...NEEDS_ENV };

function found(id: string, tags?: Record<string, string>, more = {}) {
  const resource = { kind: "ec2-instances", region: "eu-west-1", id, arn: `arn:${id}` };
  return { ...resource, keyElements: [id], tags: tags && Object.entries(tags), ...more };
}

function volume(...instances: string[]) {
  const parents = instances.map((id) => ({ kind: "ec2-instances", id }));
  return found("vol", {}, { kind: "ebs-volumes", parents });
}

function frozen(value) {
  if (typeof value === "object" && value) Object.values(Object.freeze(value)).forEach(frozen);
  return value;
}

function planOf({ mapping = NEEDS_ENV, resources, parents = [], trustIndex = false }) {
  const account = { accountId: "111122223333", kinds: [], regions: [], unread: [], notices: [] };
  const inventory = frozen(JSON.parse(JSON.stringify({ ...account, resources, parents })));
  return makePlan(inventory, compileRules(mappingOf(mapping)), { kindNamed, trustIndex });
}

test.each([
  { name: "a missing tag is added", resources: [found("a", {})], pending: ["a env=unknown"] },
  { name: "a tag that is set stays", resources: [found("a", { env: "prd" })] },
  { name: "unread tags are not taken for none", resources: [found("a")] },
  {
    name: "an exclusion by id or by tag is counted",
    mapping: { ...NEEDS_ENV, exclude: [{ tag: { name: "frozen" } }] },
    resources: [found("a", undefined, { excluded: true }), found("b", { frozen: "yes" })],
    excluded: 2,
  },
  {
    name: "a busy resource is deferred",
    resources: [found("a", {}, { busy: "it is updating" })],
    held: ["a env deferred"],
  },
  {
    name: "a value that AWS would refuse holds up no other",
    mapping: { defaults: { env: "x", note: "n".repeat(257) } },
    resources: [found("a", {})],
    pending: ["a env=x"],
    held: ["a note skipped"],
  },
  {
    name: "an indexed kind waits for trustIndex",
    resources: [found("a", {}, { kind: "indexed:sns" })],
    held: ["a env skipped"],
  },
  {
    name: "an indexed kind is written with trustIndex",
    resources: [found("a", {}, { kind: "indexed:sns" })],
    trustIndex: true,
    pending: ["a env=unknown"],
  },
  {
    name: "a child takes its parent's corrected value",
    mapping: { ...INHERITS, sanity: [{ tag_name: "env", remap: { prd: ["prod"] } }] },
    resources: [volume("i")],
    parents: [found("i", { env: "prod" })],
    pending: ["vol env=prd"],
  },
  {
    name: "a parent that is gone leaves the default",
    mapping: INHERITS,
    resources: [volume("i")],
    pending: ["vol env=unknown"],
  },
  {
    name: "a parent that is unread leaves the tag alone",
    mapping: INHERITS,
    resources: [volume("i")],
    parents: [found("i")],
    conflicts: ["its parent i could not be read"],
  },
  {
    name: "parents that disagree leave the tag alone",
    mapping: INHERITS,
    resources: [volume("i", "j")],
    parents: [found("i", { env: "prd" }), found("j", { env: "dev" })],
    conflicts: ["its parents disagree: dev, prd"],
  },
])("$name", ({ pending = [], held = [], conflicts = [], excluded = 0, ...given }: any) => {
  const plan = planOf(given);
  expect({
    pending: plan.resources.flatMap(({ id, changes }) =>
      changes.map(({ key, newValue }) => `${id} ${key}=${newValue}`),
    ),
    held: plan.skipped.map(({ id, change, outcome }) => `${id} ${change.key} ${outcome}`),
    conflicts: plan.conflicts.map(({ reason }) => reason),
    excluded: plan.excluded,
  }).toEqual({ pending, held, conflicts, excluded });
  expect(JSON.parse(JSON.stringify(plan))).toEqual(plan);
});
