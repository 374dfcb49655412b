// The time and memory of a plan that reads many Terraform states, beside JSON.parse alone.
// Run with `npm run bench:iac -- [states] [MB each]`.
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { build } from "../scripts/tools/build";
import { startFakeAws } from "../test/support/fake-aws";
import { createWorkspace, TAG_POLICY } from "../test/support/programs";
import { runOrThrow } from "../test/support/run";

const [count = 1000, megabytes = 1] = process.argv.slice(2).map(Number);

/** About 1 KB, and every resource has tags, so that there is more to keep than in real states. */
function resourceOf(account: string, name: string) {
  const tags = { Name: name, team: "payments", service: "checkout" };
  const attributes = {
    arn: `arn:aws:logs:us-east-1:${account}:log-group:${name}`,
    ...{ id: name, name, kms_key_id: "", log_group_class: "STANDARD", retention_in_days: 30 },
    ...{ tags, tags_all: { ...tags, "cost-center": "1100", repository: "acme/checkout" } },
  };
  const provider = 'provider["registry.terraform.io/hashicorp/aws"]';
  const instances = [
    { schema_version: 0, attributes, sensitive_attributes: [], private: "bnVsbA==" },
  ];
  return { mode: "managed", type: "aws_cloudwatch_log_group", name, provider, instances };
}

function stateOf(account: string, state: number, size: number) {
  const resources = Array.from({ length: size }, (_, n) => resourceOf(account, `g-${state}-${n}`));
  return JSON.stringify({ version: 4, terraform_version: "1.11.4", resources }, null, 2);
}

async function main() {
  const [aws] = await Promise.all([startFakeAws({ pageSize: Infinity }), build()]);
  const folder = mkdtempSync(join(tmpdir(), "states-"));
  const mapping = { defaults: { env: "unknown" }, iac: { terraform: folder } };
  const workspace = createWorkspace(aws.url, { "config.json": mapping });
  try {
    const size = Math.ceil((megabytes * 1e8) / stateOf(aws.accountId, 0, 100).length);
    for (let state = 0; state < count; state++) {
      writeFileSync(join(folder, `${state}.tfstate`), stateOf(aws.accountId, state, size));
      aws.add({ kind: "cloudwatch-groups", id: `g-${state}-0` });
    }
    const plan = [TAG_POLICY, "plan", "--kinds=cloudwatch-groups", "--out=plan.json"];
    const measure = [join(__dirname, "measure.py"), "took.json", process.execPath, ...plan];
    await runOrThrow("python3", measure, { cwd: workspace.dir, env: workspace.env });
    const { skipped } = JSON.parse(workspace.read("plan.json"));
    if (skipped.length !== count) throw new Error(`${skipped.length} of ${count} were held back`);

    const before = process.cpuUsage();
    for (const name of readdirSync(folder)) JSON.parse(readFileSync(join(folder, name), "utf8"));
    const { user, system } = process.cpuUsage(before);
    const took = JSON.parse(workspace.read("took.json"));
    console.log(
      `${count} states of ${megabytes} MB with ${count * size} resources: ` +
        `${took.megabytes.toFixed(0)} MB at the peak, ${took.cpuSeconds.toFixed(1)} s of CPU, ` +
        `${(took.cpuSeconds / ((user + system) / 1e6)).toFixed(1)} times JSON.parse alone`,
    );
  } finally {
    rmSync(folder, { recursive: true });
    workspace.remove();
    await aws.close();
  }
}

void main();
