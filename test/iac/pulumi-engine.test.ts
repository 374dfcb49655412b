import { join } from "node:path";
import { fixesAsText } from "../../src/report/fixes";
import { pending, useAccount } from "../support/account";
import { createAwsProject } from "../support/aws-plugin";
import { succeeded } from "../support/run";
import { group, held, SECRET, terraformState, writeAll } from "./states";

const account = useAccount();

const OWN_SECRET = "IN-THE-PROGRAM";

// Its policy manages log groups, beside a Terraform state.
const program = (tags: string) => `const { Bucket } = require("@pulumi/aws/s3/bucket");
new Bucket("declared", { bucket: "declared", policy: "${OWN_SECRET}", ${tags} });
new Bucket("lenient", { bucket: "lenient" }, { ignoreChanges: ["tags.env"] });
const mapping = { defaults: { env: "none" }, iac: { terraform: "states" } };
new (require("pulumi-tag-policy").TagPolicy)("tags", { mapping, kinds: ["cloudwatch-groups"] });`;

test("a resource in the engine's own state is held back until the printed edit is deployed", async () => {
  const project = await createAwsProject({
    endpoint: account.aws.url,
    program: program('tags: { env: "Production" }'),
    files: { "states/a.tfstate": JSON.stringify(terraformState(group("theirs"))) },
  });
  const rules = { sanity: { tag_name: "env", remap: { prd: "prod.*" } } };
  const planWith = (pulumi: string) =>
    account.plan({ kinds: ["s3-buckets"], mapping: { ...rules, iac: { pulumi } } });
  const backend = join(project.home, "state");
  try {
    for (const id of ["theirs", "free"]) account.aws.add({ kind: "cloudwatch-groups", id });
    const { output } = succeeded(await project.up());
    expect(account.aws.writes.flatMap(({ ids }) => ids)).toEqual(["free"]);
    expect(output).toContain("aws_cloudwatch_log_group.theirs in states/a.tfstate");
    expect(output + project.stateText()).not.toContain(SECRET);

    for (const id of ["declared", "lenient", "loose"])
      account.aws.add({ kind: "s3-buckets", id, tags: { env: "Production" } });

    const plan = await planWith(backend);
    expect(held(plan)).toEqual(["declared env=prd"]);
    expect(pending(plan)).toEqual(["lenient env=prd", "loose env=prd"]);
    expect(JSON.stringify(plan)).not.toContain(OWN_SECRET);
    const { stdout } = succeeded(await project.run(["stack", "export"]));
    const exported = writeAll(join(account.folder, "exports"), { "test.json": stdout });
    expect(held(await planWith(exported))).toEqual(held(plan));
    await account.apply(plan);

    const text = fixesAsText([plan]);
    expect(text).toContain("::declared at index.js:2 ");
    project.write({ "index.js": program(/Set: (.*)/.exec(text)![1]!) });
    succeeded(await project.up());
    // The stand-in plugin calls no AWS, so the test carries over what it was given.
    const bucket = project.resources().find(({ urn }) => urn.endsWith("::declared"))!;
    account.aws.setTags("s3-buckets", "declared", bucket.outputs!.tags);
    expect(await planWith(backend)).toMatchObject({ resources: [], skipped: [] });
    succeeded(await project.preview("--expect-no-changes"));
  } finally {
    project.remove();
  }
}, 900_000);
