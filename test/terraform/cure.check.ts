import { join } from "node:path";
import { terraformFolder } from "../../scripts/tools/terraform";
import { build } from "../../scripts/tools/build";
import { type Moto, startMoto } from "../support/moto";
import { motoSeeder } from "../support/moto-seed";
import { createWorkspace, type Workspace } from "../support/programs";
import { start, succeeded } from "../support/run";

const SERVICES = ["sts", "iam", "s3", "s3control", "logs", "ec2"];

const program = (url: string, resources: string, cure = "") => `
terraform {
  required_providers { aws = { source = "registry.terraform.io/hashicorp/aws" } }
}
provider "aws" {
  region                  = "us-east-1"
  skip_metadata_api_check = true
  endpoints {
    ${SERVICES.map((service) => `${service} = "${url}"`).join("\n")}
  }
  ${cure}
}
${resources}`;

const logGroup = (tags = 'tags = { team = "web" }') => `
resource "aws_cloudwatch_log_group" "app" {
  name = "/app"
  ${tags}
}`;

let tools: string;
let moto: Moto;
let workspace: Workspace;

function tofu(args: string[], more = {}) {
  const env = { ...workspace.env, CHECKPOINT_DISABLE: "1", TF_INPUT: "0", ...more };
  const options = { cwd: workspace.dir, env };
  return start(join(tools, "bin", "tofu"), [...args, "-no-color"], options).finished;
}
const apply = async () => succeeded(await tofu(["apply", "-auto-approve"]));
const expectEmptyPlan = async (env = {}) =>
  succeeded(await tofu(["plan", "-detailed-exitcode"], env));
const ours = async (...args: string[]) => succeeded(await workspace.tagPolicy(args));

async function deploy(resources: string, mapping: object) {
  workspace.write({ "main.tf": program(moto.url, resources), "config.json": mapping });
  succeeded(await tofu(["init", `-plugin-dir=${join(tools, "plugins")}`]));
  await apply();
}

jest.setTimeout(900_000);
beforeAll(async () => {
  [tools, moto] = await Promise.all([terraformFolder(), startMoto(), build()]);
});
afterAll(() => moto.close());
beforeEach(async () => {
  await moto.reset();
  workspace = createWorkspace(moto.url);
});
afterEach(() => workspace.remove());

test("Terraform strips our tag, we name the fight, and the printed cures end it", async () => {
  await deploy(logGroup(), {
    settings: { kinds: "cloudwatch-groups" },
    defaults: { env: "unknown" },
  });
  await ours("apply", "--yes");

  expect((await apply()).stdout).toMatch(/- "env" +=\s"unknown" -> null/);
  const { stdout } = await ours("apply", "--yes");
  expect(stdout).toContain("Likely tag fight");
  await expectEmptyPlan({ TF_AWS_IGNORE_TAGS_KEYS: /_KEYS=(.*)/.exec(stdout)![1] });

  const cure = /Terraform aws provider: +(.*)/.exec(stdout)![1];
  workspace.write({ "main.tf": program(moto.url, logGroup(), cure) });
  await expectEmptyPlan();
  await apply();
  await ours("plan", "--detailed-exitcode");
});

test("with iac, declared resources are held back until the printed edits are applied", async () => {
  // No bucket: for its tags the provider puts the account before the host, which is then not moto.
  const others = `
    resource "aws_cloudwatch_log_group" "jobs" {
      for_each = toset(["eu"])
      name     = "jobs-\${each.key}"
    }
    resource "aws_ebs_volume" "disk" {
      availability_zone = "us-east-1a"
      size              = 1
    }`;
  const mapping = (terraform: string) => ({
    settings: { kinds: ["cloudwatch-groups", "ebs-volumes"] },
    sanity: { tag_name: "team", remap: { web: "web.*" } },
    defaults: { env: "unknown" },
    iac: { terraform },
  });
  await deploy(logGroup('tags = { team = "Web shop" }') + others, mapping("terraform.tfstate"));
  const loose = await motoSeeder(moto.url).add({ kind: "cloudwatch-groups", name: "loose" });

  expect((await ours("apply", "--yes")).stdout).toContain('aws_cloudwatch_log_group.jobs["eu"]');
  expect(await loose.tags()).toEqual({ env: "unknown" });
  await expectEmptyPlan();

  const { stdout } = await ours("fixes");
  expect(stdout).toContain("4 changes on 3 resources");
  const shown = succeeded(await tofu(["show", "-json"])).stdout;
  workspace.write({ "shown.json": shown, "by-shown.json": mapping("shown.json") });
  expect((await ours("fixes", "--config=by-shown.json")).stdout).toBe(
    stdout.replace("terraform.tfstate", "shown.json"),
  );

  const [shared, own] = Array.from(stdout.matchAll(/^ +Set.*?: (.*)/gm), ([, code]) => code);
  workspace.write({ "main.tf": program(moto.url, logGroup(own) + others, shared) });
  await apply();
  await expectEmptyPlan();
  const plan = await ours("plan", "--format=json");
  expect(JSON.parse(plan.stdout)).toMatchObject({ resources: [], skipped: [] });
});
