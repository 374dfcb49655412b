import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pythonTool } from "../scripts/tools";
import { combined } from "../src/plan/organization";
import { loopbackEnv } from "../test/support/environment";
import type { Project } from "../test/support/pulumi";
import { ROOT } from "../test/support/root";
import { JOB, MAPPING, ROLE, roleIn } from "./account";
import { FILLED, LISTED_ONLY, THE_NINE } from "./custodian-kinds";

export const CUSTODIAN_VERSION = "0.9.53";
export const C7N_ORG_VERSION = "0.6.52";

/** One way to run one program against the fake. */
export interface Tool {
  readonly name: string;
  /** Whether it must leave the job done. Otherwise it must change nothing. */
  readonly writes: boolean;
  /** Writes its input into the empty `folder`, and says what to run. */
  prepare(folder: string, url: string, scope: Scope): Promise<Launch>;
  /** The ids of the resources that a run that only plans would have changed, given the right ones. */
  planned?(folder: string, expected: readonly string[]): string[];
}

export interface Scope {
  readonly regions: readonly string[];
  /** Otherwise the nine. */
  readonly allKinds?: boolean;
  /** The accounts of an organization. */
  readonly members?: readonly string[];
}

export interface Launch {
  readonly command: readonly string[];
  readonly cwd: string;
  readonly env: NodeJS.ProcessEnv;
}

export function custodianFolder() {
  return pythonTool("c7n", [`c7n==${CUSTODIAN_VERSION}`, `c7n-org==${C7N_ORG_VERSION}`]);
}

function readJson(...path: string[]) {
  return JSON.parse(readFileSync(join(...path), "utf8"));
}

function tagPolicy(words: string, ...more: string[]): Tool {
  return {
    name: `tag-policy ${words}`,
    writes: words.startsWith("apply"),
    async prepare(folder, url, { regions, allKinds, members }) {
      writeFileSync(join(folder, "config.json"), JSON.stringify(MAPPING));
      const program = join(ROOT, "dist", "src", "cli", "tag-policy.js");
      const args = [...words.split(" "), ...more, "--regions", regions.join(",")];
      if (members) args.push("--org-role", ROLE);
      if (allKinds) args.push("--kinds", "all");
      return { command: [process.execPath, program, ...args], cwd: folder, env: loopbackEnv(url) };
    },
  };
}

export const PLAN: Tool = {
  ...tagPolicy("plan", "--out", "plan.json"),
  planned: (folder) => combined(readJson(folder, "plan.json")).resources.map(({ id }) => id),
};
export const APPLY = tagPolicy("apply", "--yes");
export const APPLY_TRUSTING = tagPolicy("apply --trust-index", "--yes");

function policiesOf({ allKinds, regions }: Scope) {
  const types = allKinds ? [THE_NINE, FILLED, LISTED_ONLY] : [THE_NINE];
  return types
    .flatMap((some) => [...some.values()])
    .map((type) => ({
      name: type,
      resource: `aws.${type}`,
      // Otherwise it fetches some ten settings of every bucket, and all again in each region.
      ...(type === "s3" && {
        query: [{ "augment-keys": ["Tags"] }],
        conditions: [{ region: regions[0] }],
      }),
      filters: [{ [`tag:${JOB.key}`]: "absent" }],
      // Not every further type has this action, and those cases only plan.
      actions: allKinds ? [] : [{ type: "tag", ...JOB }],
    }));
}

function custodian(words: string): Tool {
  return {
    name: `custodian ${words}`,
    writes: !words.includes("--dryrun"),
    async prepare(folder, url, scope) {
      writeFileSync(join(folder, "policies.json"), JSON.stringify({ policies: policiesOf(scope) }));
      const program = join(await custodianFolder(), "custodian");
      // Its cache would outlive the account. Nothing is read twice in one run, so it loses nothing.
      const args = [...words.split(" "), "--cache-period=0", "--output-dir=out", "policies.json"];
      args.push(...scope.regions.map((region) => `--region=${region}`));
      const env = {
        ...loopbackEnv(url),
        AWS_DEFAULT_REGION: "us-east-1",
        AWS_DISABLE_HOST_PREFIX_INJECTION: "true",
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
  // Each type has its id in another member, so a resource is known by the id that it holds.
  planned: (folder, expected) =>
    readdirSync(join(folder, "out"), { recursive: true, encoding: "utf8" })
      .filter((path) => path.endsWith("resources.json"))
      .flatMap((path) => readJson(folder, "out", path) as object[])
      .map((resource) => JSON.stringify(resource))
      .map((text) => expected.find((id) => text.includes(id)) ?? text),
};

export const C7N_ORG_DRY: Tool = {
  ...CUSTODIAN_DRY,
  name: "c7n-org run --dryrun",
  async prepare(folder, url, scope) {
    const { members = [], regions } = scope;
    const accounts = members.map((id) => ({ account_id: id, name: id, role: roleIn(id), regions }));
    writeFileSync(join(folder, "accounts.json"), JSON.stringify({ accounts }));
    const args = "run --dryrun --cache-period=0 -c accounts.json -u policies.json -s out".split(
      " ",
    );
    return {
      ...(await CUSTODIAN_DRY.prepare(folder, url, scope)),
      command: [join(await custodianFolder(), "c7n-org"), ...args, "--cache-path=."],
    };
  },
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
