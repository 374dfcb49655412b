import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { createAwsProject } from "../../support/aws-plugin";
import { startFakeAws, type FakeAws } from "../../support/fake-aws";
import type { Project } from "../../support/pulumi";
import { ROOT } from "../../support/root";
import { succeeded } from "../../support/run";

const EXAMPLE = join(ROOT, "examples", "beside-infra");
const PROVIDER_ARN = "arn:aws:iam::111122223333:oidc-provider/token.actions.githubusercontent.com";

jest.setTimeout(300_000);

describe("examples/beside-infra", () => {
  let aws: FakeAws;
  let project: Project;
  const inputsOf = (type: string, name: string) =>
    project.resources().find(({ urn }) => urn.endsWith(`:${type}::${name}`))!.inputs;

  beforeAll(async () => {
    aws = await startFakeAws();
    aws.add({
      kind: "s3-buckets",
      id: "acme-journal",
      tags: { env: "unknown", team: "platform", service: "unknown" },
    });
    project = await createAwsProject({
      endpoint: aws.url,
      files: { "Pulumi.yaml": readFileSync(join(EXAMPLE, "Pulumi.yaml"), "utf8") },
      config: {
        "beside-infra:repository": "acme/infra",
        "beside-infra:oidcProviderArn": PROVIDER_ARN,
        "beside-infra:journalBucket": "acme-journal",
      },
    });
    cpSync(EXAMPLE, project.dir, { recursive: true });
    cpSync(join(EXAMPLE, "..", "mapping.yaml"), join(project.home, "mapping.yaml"));
    succeeded(await project.up());
    // That run has checked the example's types, which takes long with those of @pulumi/aws.
    project.env.PULUMI_NODEJS_TRANSPILE_ONLY = "true";
    // The stand-in plugin calls no AWS, so what the stack declared is put there by hand.
    for (const name of ["receipts", "assets"]) {
      const { bucket: id, tags } = inputsOf("Bucket", name);
      aws.add({ kind: "s3-buckets", id, tags });
    }
    const { identifier: id, username: user, tags } = inputsOf("Instance", "billing");
    aws.add({ kind: "rds-instances", id, user, tags });
  });
  afterAll(async () => {
    project.remove();
    await aws.close();
  });

  test("its resources are born compliant", () => {
    expect(inputsOf("Bucket", "receipts").tags).toEqual({
      env: "prd",
      team: "payments",
      service: "checkout",
    });
    expect(inputsOf("Bucket", "assets").tags).toEqual({
      env: "stg",
      team: "web",
      service: "storefront",
    });
    expect(inputsOf("Bucket", "journal").tags).toEqual(aws.tagsOf("s3-buckets", "acme-journal"));
    expect(inputsOf("Instance", "billing").tags).toEqual({
      env: "prd",
      team: "payments",
      service: "billing",
    });
  });

  test("a pull request may assume only the read role", () => {
    const subjectOf = (name: string) =>
      JSON.parse(inputsOf("Role", name).assumeRolePolicy).Statement[0].Condition.StringEquals[
        "token.actions.githubusercontent.com:sub"
      ];
    expect(subjectOf("tag-policy-read")).toEqual([
      "repo:acme/infra:pull_request",
      "repo:acme/infra:ref:refs/heads/main",
    ]);
    expect(subjectOf("tag-policy-write")).toEqual(["repo:acme/infra:environment:tag-policy"]);
    expect(inputsOf("RolePolicy", "tag-policy-read").policy).not.toMatch(
      /Put|Create|Add|:Tag|Untag|Delete|Remove/,
    );
  });

  test("with the read role, neither the stack nor the policy has anything to change", async () => {
    aws.enforcePolicy(JSON.parse(inputsOf("RolePolicy", "tag-policy-read").policy));
    expect(succeeded(await project.preview("--expect-no-changes")).stdout).toContain(
      "no changes, 4 resources scanned",
    );
  });

  test("with the write role, the policy mends what someone else made, and only that", async () => {
    aws.enforcePolicy(JSON.parse(inputsOf("RolePolicy", "tag-policy-write").policy));
    aws.add({ kind: "ec2-instances", id: "i-1", keyName: "search-dev" });
    succeeded(await project.run(["up", "--yes"]));
    expect(aws.tagsOf("ec2-instances", "i-1")).toEqual({
      env: "dev",
      team: "web",
      service: "search",
    });
    expect(aws.writes.flatMap(({ ids }) => ids)).toEqual(["i-1"]);
    expect(aws.objects("acme-journal").size).toBeGreaterThan(0);
  });
});
