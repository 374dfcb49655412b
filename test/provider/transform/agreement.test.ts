import { connect } from "../../../src/aws/identity/connect";
import { KIND_NAMES, kindNamed } from "../../../src/kinds";
import { runPlan } from "../../../src/run/plan";
import { createAwsProject } from "../../support/aws-plugin";
import { loopbackEnv, useEnv } from "../../support/environment";
import { startFakeAws, type FakeAws } from "../../support/fake-aws";
import { addSample } from "../../support/fake-aws/derived/samples";
import { mappingOf } from "../../support/mappings";
import { succeeded } from "../../support/run";
import { DECLARATIONS, DERIVED, MAPPING, type Declaration } from "./declarations";

const PROGRAM = `
const pulumi = require("@pulumi/pulumi");
const { registerTagTransform } = require("pulumi-tag-policy");

registerTagTransform({ mapping: ${JSON.stringify(MAPPING)}, kinds: ${JSON.stringify(KIND_NAMES)} });
for (const { type, inputs } of ${JSON.stringify([...DECLARATIONS, ...DERIVED].map(({ type, inputs }) => ({ type, inputs })))}) {
  const tags = type.startsWith("autoscaling")
    ? [{ key: "Owner", value: "ada", propagateAtLaunch: true }]
    : { Owner: "ada" };
  new pulumi.CustomResource("aws:" + type, "it", { ...inputs, tags });
}
`;

type Tags = Record<string, string>;
type Changes = Record<string, string | null>;

let aws: FakeAws;
const bornTags = new Map<string, Tags>();
let withoutTransform: (row: Declaration) => Changes;
let withTransform: (row: Declaration) => Changes;

async function planOf(kinds: string[]) {
  const connection = await connect({});
  const { plan } = await runPlan(connection, { mapping: mappingOf(MAPPING), kinds });
  connection.close();
  expect(plan.unread).toEqual([]);
  return plan;
}

/** What the real planner wants for each declaration, in an account where it has these tags. */
async function planWith(tagsOf: (row: Declaration) => Tags) {
  aws.reset();
  for (const row of DECLARATIONS) aws.add({ ...row.born, tags: tagsOf(row) });
  const plan = await planOf([...new Set(DECLARATIONS.map(({ born }) => born.kind))]);

  return ({ born }: Declaration) => {
    const planned = plan.resources.find(({ kind, id }) => kind === born.kind && id === born.id);
    return Object.fromEntries((planned?.changes ?? []).map(({ key, newValue }) => [key, newValue]));
  };
}

beforeAll(async () => {
  const project = await createAwsProject({ program: PROGRAM });
  try {
    succeeded(await project.up());
    for (const { type, inputs } of project.resources()) {
      const tags = inputs?.tags;
      bornTags.set(
        type,
        Array.isArray(tags) ? Object.fromEntries(tags.map((tag) => [tag.key, tag.value])) : tags,
      );
    }
  } finally {
    project.remove();
  }
  aws = await startFakeAws();
  useEnv(loopbackEnv(aws.url));
  withoutTransform = await planWith(() => ({ Owner: "ada" }));
  withTransform = await planWith(({ type }) => bornTags.get(`aws:${type}`)!);
}, 180_000);
afterAll(() => aws.close());

test.each(DECLARATIONS)("the transform and the policy agree on $type", (row) => {
  const { Owner, ...wanted } = withoutTransform(row);
  const part = (isLeft: boolean) =>
    Object.fromEntries(Object.entries(wanted).filter(([key]) => row.left.includes(key) === isLeft));

  expect(Owner).toBeNull();
  expect(bornTags.get(`aws:${row.type}`)).toEqual(part(false));
  expect(withTransform(row)).toEqual(part(true));
});

describe("on the derived kinds", () => {
  const wanted = new Map<string, Changes>();

  beforeAll(async () => {
    aws.reset();
    useEnv(loopbackEnv(aws.url));
    const tags = { Owner: "ada" };
    const born = DERIVED.map(({ kind, name, description }) =>
      addSample(aws, kind, name, { description, tags }),
    );
    const { resources } = await planOf([...new Set(DERIVED.map(({ kind }) => kind))]);
    for (const [index, { type }] of DERIVED.entries()) {
      const { changes = [] } = resources.find(({ arn }) => arn === born[index].arn) ?? {};
      wanted.set(type, Object.fromEntries(changes.map(({ key, newValue }) => [key, newValue])));
    }
  }, 180_000);

  test.each(DERIVED)(
    "$type is born with the policy's tags, and with all if its inputs tell",
    (row) => {
      const { Owner, ...tags } = wanted.get(row.type)!;
      const born = bornTags.get(`aws:${row.type}`);
      const isDeclared = (name: string) => row.known.keyElements?.[name]?.reads.length;

      expect(born).toMatchObject({ owner: "ada", managed: "yes" });
      expect(tags).toMatchObject(born!);
      if (kindNamed(row.kind).keyElements.every(isDeclared)) expect(born).toEqual(tags);
    },
  );
});
