import { join } from "node:path";
import { terraformFolder } from "../../scripts/tools/terraform";
import { build } from "../../scripts/tools/build";
import { startMoto } from "../support/moto";
import { createWorkspace } from "../support/programs";
import { start } from "../support/run";

const SERVICES = ["sts", "iam", "s3", "s3control", "logs"];

const program = (url: string, cure = "") => `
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
resource "aws_cloudwatch_log_group" "app" {
  name = "/app"
  tags = { team = "web" }
}`;

test("Terraform strips our tag, we name the fight, and the printed cure ends it", async () => {
  const [tools, moto] = await Promise.all([terraformFolder(), startMoto(), build()]);
  const workspace = createWorkspace(moto.url, {
    "main.tf": program(moto.url),
    "config.json": { defaults: { env: "unknown" } },
  });
  const env = { ...workspace.env, CHECKPOINT_DISABLE: "1", TF_INPUT: "0" };
  const tofu = (...args: string[]) =>
    start(join(tools, "bin", "tofu"), [...args, "-no-color"], { cwd: workspace.dir, env }).finished;
  const ours = (...args: string[]) => workspace.tagPolicy([...args, "--kinds=cloudwatch-groups"]);
  try {
    expect(await tofu("init", `-plugin-dir=${join(tools, "plugins")}`)).toMatchObject({ code: 0 });
    expect(await tofu("apply", "-auto-approve")).toMatchObject({ code: 0 });
    expect(await ours("apply", "--yes")).toMatchObject({ code: 0 });

    expect((await tofu("apply", "-auto-approve")).stdout).toMatch(/- "env" +=\s"unknown" -> null/);
    const { stdout } = await ours("apply", "--yes");
    expect(stdout).toContain("Likely tag fight");

    const cure = /Terraform aws provider: +(.*)/.exec(stdout)![1];
    workspace.write({ "main.tf": program(moto.url, cure) });
    expect(await tofu("plan", "-detailed-exitcode")).toMatchObject({ code: 0 });
    expect(await tofu("apply", "-auto-approve")).toMatchObject({ code: 0 });
    expect(await ours("plan", "--detailed-exitcode")).toMatchObject({ code: 0 });
  } finally {
    workspace.remove();
    await moto.close();
  }
}, 900_000);
