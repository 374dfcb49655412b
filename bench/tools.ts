import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pythonTool } from "../scripts/tools";
import type { Plan } from "../src/plan/types";
import { loopbackEnv } from "../test/support/environment";
import type { Project } from "../test/support/pulumi";
import { ROOT } from "../test/support/root";
import { JOB, MAPPING } from "./account";

export const CUSTODIAN_VERSION = "0.9.53";

/** One way to run one program against the fake. */
export interface Tool {
  readonly name: string;
  /** Whether it must leave the job done. Otherwise it must change nothing. */
  readonly writes: boolean;
  /** Writes its input into the empty `folder`, and says what to run. */
  prepare(folder: string, url: string, regions: readonly string[]): Promise<Launch>;
  /** The ids of the resources that a run that only plans would have changed. */
  planned?(folder: string): string[];
}

export interface Launch {
  readonly command: readonly string[];
  readonly cwd: string;
  readonly env: NodeJS.ProcessEnv;
}

export function custodianFolder() {
  return pythonTool("c7n", [`c7n==${CUSTODIAN_VERSION}`]);
}

function readJson(...path: string[]) {
  return JSON.parse(readFileSync(join(...path), "utf8"));
}

function tagPolicy(words: string, ...more: string[]): Tool {
  return {
    name: `tag-policy ${words}`,
    writes: words.startsWith("apply"),
    async prepare(folder, url, regions) {
      writeFileSync(join(folder, "config.json"), JSON.stringify(MAPPING));
      const program = join(ROOT, "dist", "src", "cli", "tag-policy.js");
      const args = [...words.split(" "), ...more, "--regions", regions.join(",")];
      return { command: [process.execPath, program, ...args], cwd: folder, env: loopbackEnv(url) };
    },
  };
}

export const PLAN: Tool = {
  ...tagPolicy("plan", "--out", "plan.json"),
  planned: (folder) => (readJson(folder, "plan.json") as Plan).resources.map(({ id }) => id),
};
export const APPLY = tagPolicy("apply", "--yes");
export const APPLY_TRUSTING = tagPolicy("apply --trust-index", "--yes");

/** Custodian's names for the nine kinds, with the member that holds a resource's id. */
const CUSTODIAN_KINDS = {
  "log-group": "logGroupName",
  ec2: "InstanceId",
  s3: "Name",
  rds: "DBInstanceIdentifier",
  "rds-cluster": "DBClusterIdentifier",
  redshift: "ClusterIdentifier",
  distribution: "Id",
  "elasticbeanstalk-environment": "EnvironmentName",
  elasticsearch: "DomainName",
};

const POLICIES = Object.keys(CUSTODIAN_KINDS).map((kind) => ({
  name: kind,
  resource: `aws.${kind}`,
  // Otherwise it fetches some ten settings of every bucket.
  ...(kind === "s3" && { query: [{ "augment-keys": ["Tags"] }] }),
  filters: [{ [`tag:${JOB.key}`]: "absent" }],
  actions: [{ type: "tag", ...JOB }],
}));

function custodian(words: string): Tool {
  return {
    name: `custodian ${words}`,
    writes: !words.includes("--dryrun"),
    async prepare(folder, url) {
      writeFileSync(join(folder, "policies.json"), JSON.stringify({ policies: POLICIES }));
      const program = join(await custodianFolder(), "custodian");
      // Its cache would outlive the account. Nothing is read twice in one run, so it loses nothing.
      const args = [...words.split(" "), "--cache-period=0", "--output-dir=out", "policies.json"];
      const env = {
        ...loopbackEnv(url),
        AWS_DEFAULT_REGION: "us-east-1",
        // Should a client ever ignore AWS_ENDPOINT_URL, its HTTPS request ends at the fake.
        HTTPS_PROXY: url,
      };
      return { command: [program, ...args], cwd: folder, env };
    },
  };
}

export const CUSTODIAN = custodian("run");
export const CUSTODIAN_DRY: Tool = {
  ...custodian("run --dryrun"),
  planned: (folder) =>
    Object.entries(CUSTODIAN_KINDS).flatMap(([kind, idMember]) =>
      readJson(folder, "out", kind, "resources.json").map((resource: any) => resource[idMember]),
    ),
};

export const POLICY_PROGRAM = `const { TagPolicy } = require("pulumi-tag-policy");
new TagPolicy("tags", { mapping: ${JSON.stringify(MAPPING)} });`;
export const EMPTY_PROGRAM = `require("@pulumi/pulumi");`;

export function preview(name: string, project: Project): Tool {
  const command = ["pulumi", "preview", "--non-interactive"];
  return {
    name,
    writes: false,
    prepare: async () => ({ command, cwd: project.dir, env: project.env }),
  };
}
