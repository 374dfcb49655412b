import { startMoto } from "../support/moto";
import { motoSeeder } from "../support/moto-seed";
import { createWorkspace } from "../support/programs";
import { createProject } from "../support/pulumi";

const PROGRAM = `
const { TagPolicy, readMapping } = require("pulumi-tag-policy");
new TagPolicy("tags", { mapping: readMapping("config.json") });
`;

/** Kind, name, tags, and the `env` that the resource must end up with. */
const ACCOUNT: [string, string, Record<string, string>, string | undefined][] = [
  ["s3-buckets", "assets-prod", { env: "prod", owner: "web" }, "prod"],
  ["s3-buckets", "invoices-prod", { env: "prod" }, "prod"],
  ["s3-buckets", "uploads-prod", { env: "Production", keep: "me" }, "prod"],
  ["s3-buckets", "backups-prod", {}, "prod"],
  ["s3-buckets", "products", {}, undefined],
  ["cloudwatch-groups", "/shop/prod", { env: "prod" }, "prod"],
  ["cloudwatch-groups", "/shop/audit", { env: "prdo" }, "prod"],
  ["cloudwatch-groups", "/shop/rehearsal", { env: "preprod" }, "preprod"],
  ["rds-instances", "orders", { Environment: "PROD" }, "prod"],
];

const cleanUps: (() => unknown)[] = [];
afterAll(async () => {
  for (const cleanUp of cleanUps.reverse()) await cleanUp();
});

test("the README's three steps: suggest, plan, then TagPolicy", async () => {
  const moto = await startMoto({ MOTO_EC2_LOAD_DEFAULT_AMIS: "false" });
  const seeder = motoSeeder(moto.url);
  const workspace = createWorkspace(moto.url);
  cleanUps.push(moto.close, () => seeder.close(), workspace.remove);
  const seeded = [];
  for (const [kind, name, tags] of ACCOUNT) seeded.push(await seeder.add({ kind, name, tags }));
  const liveTags = () => Promise.all(seeded.map((resource) => resource.tags()));

  expect(await workspace.shell("tag-policy suggest > config.json")).toMatchObject({ code: 0 });

  const plan = await workspace.shell("tag-policy plan");
  expect(plan).toMatchObject({ code: 0, stdout: expect.stringContaining("4 of 9 resources") });
  expect(await liveTags()).toEqual(ACCOUNT.map(([, , tags]) => tags));

  const files = { "config.json": workspace.read("config.json") };
  const project = await createProject({ endpoint: moto.url, program: PROGRAM, files });
  cleanUps.push(() => project.remove());
  expect(await project.up()).toMatchObject({ code: 0 });
  expect(await liveTags()).toEqual(ACCOUNT.map(([, , tags, env]) => ({ ...tags, env })));
  expect(await project.preview("--expect-no-changes")).toMatchObject({ code: 0 });
}, 300_000);
