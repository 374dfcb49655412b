import { connect } from "../../../src/aws/identity/connect";
import { runPlan } from "../../../src/run/plan";
import { createAwsProject } from "../../support/aws-plugin";
import { loopbackEnv, useEnv } from "../../support/environment";
import { startFakeAws, type FakeAws } from "../../support/fake-aws";
import { mappingOf } from "../../support/mappings";
import { succeeded } from "../../support/run";
import { DECLARATIONS, MAPPING, type Declaration } from "./declarations";

const PROGRAM = `
const pulumi = require("@pulumi/pulumi");
const { registerTagTransform } = require("pulumi-tag-policy");

registerTagTransform({ mapping: ${JSON.stringify(MAPPING)}, kinds: "all" });
for (const { type, inputs } of ${JSON.stringify(DECLARATIONS)}) {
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

/** What the real planner wants for each declaration, in an account where it has these tags. */
async function planWith(tagsOf: (row: Declaration) => Tags) {
  aws.reset();
  for (const row of DECLARATIONS) aws.add({ ...row.born, tags: tagsOf(row) });
  const connection = await connect({});
  const { plan } = await runPlan(connection, { mapping: mappingOf(MAPPING), kinds: "all" });
  connection.close();
  expect(plan.unread).toEqual([]);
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
