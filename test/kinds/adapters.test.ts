import { kindNamed } from "../../src/kinds";
import { loopbackEnv, useEnv } from "../support/environment";
import type { FakeAws, Fields } from "../support/fake-aws/types";
import { type Moto, startMoto } from "../support/moto";
import { type MotoSeeder, motoSeeder } from "../support/moto-seed";
import { list, NOTHING_TO_DO, notWritten, policy, useFake } from "./harness";
import { idFor, type Row, ROWS } from "./rows";
import { MAPPING, SCENARIOS } from "./scenarios";

type Tags = Record<string, string>;
type Add = (
  row: Row,
  name: string,
  tags: Tags,
  fields?: Fields,
) => Promise<{ id: string; tags(): Promise<Tags> }>;

/** As sorted entries, since a comparison of objects could overlook `__proto__`. */
function comparable(kind: string, tags: Tags) {
  return Object.entries(tags)
    .filter(([key]) => !kindNamed(kind).limits.isReserved(key))
    .sort();
}

async function runScenarios(row: Row, add: Add) {
  const { kind } = row;
  const scenarios = SCENARIOS.filter(({ except }) => !except?.includes(kind));
  const resources = [];
  for (const { name, before } of scenarios) resources.push(await add(row, name, before));
  const expectTags = async (stage: "before" | "after") => {
    for (const [index, { name, [stage]: tags }] of scenarios.entries()) {
      const live = await resources[index].tags();
      expect({ [name]: comparable(kind, live) }).toEqual({ [name]: comparable(kind, tags) });
    }
  };
  const { plan, apply, undo } = policy(kind, MAPPING);

  const first = await plan();
  await expectTags("before");
  expect(notWritten(await apply(first))).toEqual([]);
  await expectTags("after");
  expect(await plan()).toMatchObject(NOTHING_TO_DO);

  expect(notWritten(await undo())).toEqual([]);
  await expectTags("before");
}

async function describeSample(row: Row, add: Add) {
  const { id } = await add(row, "sample", {}, row.fields);
  return (await list(row.kind)).find((resource) => resource.id === id)?.keyElements;
}

describe("on the fake", () => {
  let aws: FakeAws;
  useFake((started) => (aws = started));

  const add: Add = async (row, name, tags, fields) => {
    const id = idFor(row, name, aws.resources().length);
    aws.add({ kind: row.kind, id, name, tags, ...fields });
    return { id, tags: async () => aws.tagsOf(row.kind, id) };
  };

  test.each(ROWS)("$kind: every scenario settles, and is undone", (row) => runScenarios(row, add));

  test.each(ROWS)("$kind: key elements come in order", async (row) => {
    expect(await describeSample(row, add)).toEqual(row.keyElements);
  });
});

describe("on moto", () => {
  let moto: Moto;
  let seeder: MotoSeeder;
  beforeAll(async () => {
    moto = await startMoto({ MOTO_EC2_LOAD_DEFAULT_AMIS: "false" });
    seeder = motoSeeder(moto.url);
  });
  // Not reset between tests, which takes long: what earlier ones left is simply tagged too.
  beforeEach(() => useEnv(loopbackEnv(moto.url)));
  afterAll(async () => {
    seeder.close();
    await moto.close();
  });

  // The seeder makes a snapshot's parent itself, and moto wants an instance's cluster to exist.
  const add: Add = async ({ kind }, name, tags, { parent, ...fields } = {}) => {
    if (kind === "rds-instances" && fields.cluster) {
      await seeder.add({ ...fields, kind: "rds-clusters", name: fields.cluster });
    }
    return seeder.add({ kind, name, tags, ...fields });
  };

  test.each(ROWS.filter((row) => !row.readOnlyOnMoto))(
    "$kind: every scenario settles, and is undone",
    (row) => runScenarios(row, add),
  );

  test.each(ROWS)("$kind: key elements come in order", async (row) => {
    expect(await describeSample(row, add)).toEqual(row.onMoto ?? row.keyElements);
  });

  test("an indexed kind is written and undone through the Tagging API", async () => {
    const settings = { region: "eu-west-1" };
    const before = { Environment: "prod" };
    const group = await seeder.add({
      kind: "cloudwatch-groups",
      name: "indexed",
      tags: before,
      ...settings,
    });
    const { up, plan, undo } = policy("indexed:logs", MAPPING, { trustIndex: true, settings });

    expect(notWritten(await up())).toEqual([]);
    expect(await group.tags()).toEqual({ env: "prd" });
    expect(await plan()).toMatchObject(NOTHING_TO_DO);
    await undo();
    expect(await group.tags()).toEqual(before);
  });
});
