import { type FakeAws, startFakeAws } from "../support/fake-aws";
import { createWorkspace, type Workspace } from "../support/programs";

export const MAPPING = {
  copy_tags: [{ sources: ["environment"], destination: "env" }],
  keys: [
    { pattern: ".*-prod", destination: [{ name: "env", value: "prd" }] },
    { pattern: "web-.*", destination: [{ name: "env", value: "dev" }] },
  ],
  sanity: [{ tag_name: "env", remap: { prd: ["prod.*"], dev: [] } }],
};

export const EC2 = ["--kinds", "ec2-instances"];

/**
 * Before each test: a new folder whose config.json is MAPPING, and an account with three instances.
 * The mapping adds env=prd to i-1, respells it on i-2, and leaves i-3 alone.
 */
export function useAccount(ready: (aws: FakeAws, workspace: Workspace) => void) {
  let aws: FakeAws;
  let workspace: Workspace;
  beforeAll(async () => {
    aws = await startFakeAws();
  });
  beforeEach(() => {
    aws.reset();
    aws.add({ kind: "ec2-instances", id: "i-1", keyName: "web-prod", tags: { Name: "web" } });
    aws.add({ kind: "ec2-instances", id: "i-2", tags: { env: "Production" } });
    aws.add({ kind: "ec2-instances", id: "i-3", tags: { env: "dev" } });
    workspace = createWorkspace(aws.url, { "config.json": MAPPING });
    ready(aws, workspace);
  });
  afterEach(() => workspace.remove());
  afterAll(() => aws.close());
}

export const UNTOUCHED = [undefined, "Production", "dev"];
export const MENDED = ["prd", "prd", "dev"];

export const envTags = (aws: FakeAws) =>
  ["i-1", "i-2", "i-3"].map((id) => aws.tagsOf("ec2-instances", id).env);

/** Log groups take one write each, so that a run can be caught between two of them. */
export function addLogGroups(aws: FakeAws, count: number) {
  const ids = Array.from({ length: count }, (_, index) => `app${index}-prod`);
  for (const id of ids) aws.add({ kind: "cloudwatch-groups", id });
  return () => ids.filter((id) => aws.tagsOf("cloudwatch-groups", id).env === "prd");
}

/** Resolves once the stream has printed the text. */
export function printed(stream, text: string) {
  let seen = "";
  return new Promise<void>((resolve) => {
    stream.on("data", (chunk) => (seen += chunk).includes(text) && resolve());
  });
}
