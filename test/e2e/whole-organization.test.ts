import { CreateQueueCommand, ListQueueTagsCommand, SQSClient } from "@aws-sdk/client-sqs";
import { startFakeAws } from "../support/fake-aws";
import { manageOrganization } from "../support/fake-aws/services/organizations";
import { startMoto } from "../support/moto";
import { motoSeeder } from "../support/moto-seed";
import { TAG_POLICY } from "../support/programs";
import { createProject } from "../support/pulumi";
import { run } from "../support/run";
import { onePolicy, passes } from "./engine";

jest.setTimeout(900_000);
const OUS = { Prod: "prd", Staging: "stg", Play: "dev" };

const cleanUps: (() => unknown)[] = [];
afterEach(async () => {
  for (const cleanUp of cleanUps.splice(0).reverse()) await cleanUp();
});

/** Four accounts in each OU, each with one queue whose team is misspelt. */
async function seedOrganization(endpoint: string) {
  const { call, close } = motoSeeder(endpoint);
  cleanUps.push(close);
  const organizations = (action: string, input?: object) => call("organizations", action, input);
  await organizations("CreateOrganization", { FeatureSet: "ALL" });
  const root = (await organizations("ListRoots")).Roots[0].Id;
  const queues: { env: string; tags: () => Promise<unknown> }[] = [];
  for (const [Name, env] of Object.entries(OUS)) {
    const unit = await organizations("CreateOrganizationalUnit", { ParentId: root, Name });
    for (const AccountName of [1, 2, 3, 4].map((n) => `${env}-${n}`)) {
      const Email = `${AccountName}@example.com`;
      const created = await organizations("CreateAccount", { AccountName, Email });
      const { AccountId } = created.CreateAccountStatus;
      const DestinationParentId = unit.OrganizationalUnit.Id;
      await organizations("MoveAccount", { AccountId, SourceParentId: root, DestinationParentId });
      const RoleArn = `arn:aws:iam::${AccountId}:role/seeder`;
      const { Credentials: keys } = await call("sts", "AssumeRole", {
        RoleArn,
        RoleSessionName: "seed",
      });
      const credentials = {
        accessKeyId: keys.AccessKeyId,
        secretAccessKey: keys.SecretAccessKey,
        sessionToken: keys.SessionToken,
      };
      const sqs = new SQSClient({ endpoint, region: "us-east-1", credentials });
      cleanUps.push(() => sqs.destroy());
      const queue = new CreateQueueCommand({ QueueName: "jobs", tags: { Team: "web" } });
      const { QueueUrl } = await sqs.send(queue);
      queues.push({
        env,
        tags: async () => (await sqs.send(new ListQueueTagsCommand({ QueueUrl }))).Tags,
      });
    }
  }
  return queues;
}

test("on moto, one up fixes twelve accounts in three OUs, and one undo restores them", async () => {
  const moto = await startMoto({ MOTO_EC2_LOAD_DEFAULT_AMIS: "false" });
  cleanUps.push(moto.close);
  const queues = await seedOrganization(moto.url);
  const allTags = () => Promise.all(queues.map(({ tags }) => tags()));
  const mapping = {
    copy_tags: { sources: "Team", destination: "team", move: true },
    assign: Object.entries(OUS).map(([ous, value]) => ({
      ous,
      destination: { name: "env", value },
    })),
  };
  const program = onePolicy({ mapping, kinds: ["sqs-queues"], organization: { role: "tagger" } });
  const project = await createProject({ endpoint: moto.url, program });
  cleanUps.push(() => project.remove());

  const { stdout } = await passes(project.run(["up", "--yes"]));
  expect(stdout).toContain("Applying the preview");
  expect(stdout).not.toMatch(/warning/i);
  expect(await allTags()).toEqual(queues.map(({ env }) => ({ env, team: "web" })));
  await passes(project.preview("--expect-no-changes"));

  const undo = /To undo: .*tag-policy (undo .*)/.exec(stdout)![1]!.split(" ");
  await passes(run("node", [TAG_POLICY, ...undo, "--yes"], { cwd: project.dir, env: project.env }));
  expect(await allTags()).toEqual(Array(12).fill({ Team: "web" }));
});

test("a policy that gains 300 accounts is updated, and its state stays far under 1 MB", async () => {
  const aws = await startFakeAws({ pageSize: Infinity });
  cleanUps.push(() => aws.close());
  const members = Array.from({ length: 300 }, (_, n) => ({
    id: String(222200000000 + n),
    name: `account-${n}`,
  }));
  manageOrganization(aws, { members });
  for (const { id: account } of members) {
    aws.addRole(`arn:aws:iam::${account}:role/tagger`);
    aws.add({ kind: "ec2-instances", id: `i-${account}`, account });
  }
  const program = onePolicy({ kinds: ["ec2-instances"], organization: { role: "tagger" } });
  const project = await createProject({ endpoint: aws.url, program });
  cleanUps.push(() => project.remove());
  await passes(project.run(["stack", "import", "--file", `${__dirname}/fixtures/state-v2.json`]));

  expect((await passes(project.up())).stdout).toContain("~ 1 updated");
  expect(project.outputs().counts.changed).toBe(300);
  expect(Buffer.byteLength(project.stateText())).toBeLessThan(50_000);
});
