import { cpSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { deflateRawSync } from "node:zlib";
import { EventBridge } from "@aws-sdk/client-eventbridge";
import { SQS } from "@aws-sdk/client-sqs";
import { apiCall, batch, SCHEDULED, tagChange } from "../lambda/events";
import { createAwsProject } from "../support/aws-plugin";
import { startFakeAws, type FakeAws } from "../support/fake-aws";
import { recordCall } from "../support/fake-aws/services/cloudtrail";
import { startMoto } from "../support/moto";
import { MOTO_ACCOUNT, motoSeeder } from "../support/moto-seed";
import { createWorkspace, type Workspace } from "../support/programs";
import type { Project } from "../support/pulumi";
import { ROOT } from "../support/root";
import { succeeded } from "../support/run";
import { callRecord, runInstances, session } from "../support/trail";

const EXAMPLE = join(ROOT, "examples", "continuous");
const [HOME, FAR] = ["eu-west-1", "eu-central-1"];
const ADA = session("AWSReservedSSO_Admin_0123456789abcdef", "ada@example.com");
const ADAS = { "created-by": "ada@example.com", team: "payments" };

/** Calls the handler as Lambda does, and prints its answer after its log. */
const INVOKE = `require("./index.js")
  .handler(JSON.parse(process.argv[2]), { getRemainingTimeInMillis: () => 120000 })
  .then((answer) => console.log(JSON.stringify(answer)));`;

jest.setTimeout(300_000);

let aws: FakeAws;
let project: Project;
/** Holds the bundle, and has no packages in or above it. */
let bare: Workspace;

const all = (type: string) => project.resources().filter((it) => it.type.endsWith(`:${type}`));
const one = (type: string, name: string) => all(type).find(({ urn }) => urn.endsWith(`::${name}`))!;
const statementsOf = (type: string, name: string) =>
  JSON.parse(one(type, name).inputs.policy).Statement;
const ruleOf = (target) =>
  all("EventRule").find(({ inputs }) => inputs.name === target.inputs.rule)!;

async function invoke(event: unknown, endpoint = aws.url) {
  const env = { AWS_ENDPOINT_URL: endpoint, AWS_REGION: HOME, NODE_PATH: undefined };
  const { finished } = bare.start("invoke.js", [JSON.stringify(event)], env);
  const { stdout, stderr } = succeeded(await finished);
  const lines = stdout
    .trimEnd()
    .split("\n")
    .map((line) => JSON.parse(line));
  expect([lines.pop(), stderr]).toEqual([{ batchItemFailures: [] }, ""]);
  return lines;
}

beforeAll(async () => {
  aws = await startFakeAws({ regions: [HOME, FAR] });
  aws.add({ kind: "s3-buckets", id: "acme-journal", tags: ADAS });
  project = await createAwsProject({
    endpoint: aws.url,
    files: { "Pulumi.yaml": readFileSync(join(EXAMPLE, "Pulumi.yaml"), "utf8") },
    config: { "continuous:journalBucket": "acme-journal", "continuous:regions": [HOME, FAR] },
  });
  symlinkSync(join(ROOT, "node_modules", "esbuild"), join(project.home, "node_modules", "esbuild"));
  cpSync(EXAMPLE, project.dir, { recursive: true });
  succeeded(await project.up());
  bare = createWorkspace(aws.url, { "invoke.js": INVOKE });
  cpSync(join(project.dir, ".bundle"), bare.dir, { recursive: true });
});
afterAll(async () => {
  project.remove();
  bare.remove();
  await aws.close();
});

test("both functions run a bundle that is small, and holds the table but no Pulumi", () => {
  const paths = all("Function").map(({ inputs }) => inputs.code.path);
  expect(paths).toEqual(Array(2).fill(join(project.dir, ".bundle")));
  expect(readdirSync(paths[0], { recursive: true })).toContain(join("files", "0", "teams.csv"));
  const code = bare.read("index.js");
  expect(deflateRawSync(code).length).toBeLessThan(15e6);
  expect(code).not.toMatch(/@pulumi\/|pulumirpc/);
});

test("each region's events reach a delayed queue, which only the stack's rules may fill", () => {
  const queue = one("Queue", "tags");
  const bus = one("EventBus", "tags");
  const routes = all("EventTarget").map((target) => {
    expect(target.inputs.region).toBe(ruleOf(target).inputs.region);
    return [target.inputs.region, target.inputs.arn];
  });
  expect(routes.sort()).toEqual(
    [
      [FAR, bus.outputs.arn],
      ["us-east-1", bus.outputs.arn],
      [HOME, queue.outputs.arn],
      [HOME, queue.outputs.arn],
      [HOME, one("Function", "tags-daily").outputs.arn],
    ].sort(),
  );
  expect(statementsOf("RolePolicy", "tags-forwarding")).toEqual([
    { Effect: "Allow", Action: ["events:PutEvents"], Resource: bus.outputs.arn },
  ]);
  expect(statementsOf("QueuePolicy", "tags")[0].Condition.ArnEquals["aws:SourceArn"]).toEqual(
    [`tags-${HOME}`, "tags-forwarded"].map((name) => one("EventRule", name).outputs.arn),
  );
  expect(queue.inputs.delaySeconds).toBeGreaterThanOrEqual(120);
  expect(one("EventRule", "tags-daily").inputs.scheduleExpression).toBe("rate(1 day)");
});

test("failures are retried per message, and end among the dead letters", () => {
  const { inputs: queue } = one("Queue", "tags");
  const { inputs: source } = one("EventSourceMapping", "tags");
  const { inputs: onEvents, outputs } = one("Function", "tags-events");
  const deadLetters = one("Queue", "tags-dead-letters").outputs.arn;
  expect(source).toMatchObject({
    functionName: outputs.arn,
    functionResponseTypes: ["ReportBatchItemFailures"],
  });
  expect(queue.visibilityTimeoutSeconds).toBeGreaterThanOrEqual(
    6 * onEvents.timeout + source.maximumBatchingWindowInSeconds,
  );
  expect(JSON.parse(queue.redrivePolicy).deadLetterTargetArn).toBe(deadLetters);
  expect(JSON.parse(queue.redrivePolicy).maxReceiveCount).toBeGreaterThan(4);
  expect(one("Function", "tags-daily").inputs.deadLetterConfig.targetArn).toBe(deadLetters);
});

test("the function's role is enough for events and a full run, and allows little else", async () => {
  expect(all("RolePolicyAttachment")).toMatchObject([
    { inputs: { role: one("Role", "tags-function").id } },
  ]);
  const Statement = [
    ...statementsOf("RolePolicy", "tags-function"),
    ...statementsOf("Policy", "tags-function-1"),
  ];
  aws.enforcePolicy({ Statement });
  const { arn } = aws.add({ kind: "ec2-instances", id: "i-1", region: FAR });
  const launch = apiCall(runInstances(["i-1"], { awsRegion: FAR, userIdentity: ADA }));
  await invoke(batch({ launch }));
  expect(aws.tagsOf("ec2-instances", "i-1")).toEqual(ADAS);

  // A second write in the hour lists the counts.
  aws.setTags("ec2-instances", "i-1", { environment: "Production" });
  await invoke(batch({ edit: tagChange(arn, { region: FAR }) }));
  expect(aws.tagsOf("ec2-instances", "i-1").env).toBe("prd");

  const others = ["rds-instances", "s3-buckets", "cloudfront-distributions"];
  for (const kind of others) aws.add({ kind, id: "shop", tags: { environment: "Development" } });
  aws.add({ kind: "s3-buckets", id: "new", extra: { CreationDate: new Date().toISOString() } });
  const requestParameters = { bucketName: "new" };
  const more = { awsRegion: HOME, userIdentity: ADA, requestParameters };
  recordCall(aws, callRecord("s3", "CreateBucket", more));
  await invoke(SCHEDULED);
  expect(others.map((kind) => aws.tagsOf(kind, "shop").env)).toEqual(["dev", "dev", "dev"]);
  expect(aws.tagsOf("s3-buckets", "new")).toEqual(ADAS);
  expect(aws.calls.filter(({ error }) => /Denied|Unauthorized/.test(error ?? ""))).toEqual([]);

  const anywhere = Statement.filter(({ Resource }) => Resource === "*").flatMap((it) => it.Action);
  const isTagging =
    /Tag|Untag|^tag:|:(Describe|List|Lookup)|:GetBucket(Location|Abac)$|^(backup|dlm):Get/;
  expect(anywhere.filter((action) => !isTagging.test(action))).toEqual([]);
  expect(JSON.stringify(Statement)).not.toMatch(/acme-journal\/pulumi|"\w+:\*"/);
});

test("on moto an event passes rule and queue into the bundle; the echo writes nothing; undo restores", async () => {
  process.env.AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED = "true";
  const moto = await startMoto();
  try {
    const credentials = { accessKeyId: "testing", secretAccessKey: "testing" };
    const settings = { endpoint: moto.url, credentials };
    const eventsIn = (region: string) => new EventBridge({ ...settings, region });
    const sqs = new SQS({ ...settings, region: HOME });

    // The stand-in plugin calls no AWS, so what the stack declared is put there by hand.
    const { QueueUrl } = await sqs.createQueue({ QueueName: "tags" });
    const { EventBusArn } = await eventsIn(HOME).createEventBus({
      Name: one("EventBus", "tags").inputs.name,
    });
    const arns = {
      [one("Queue", "tags").outputs.arn]: `arn:aws:sqs:${HOME}:${MOTO_ACCOUNT}:tags`,
      [one("EventBus", "tags").outputs.arn]: EventBusArn,
    };
    for (const target of all("EventTarget").filter(({ inputs }) => inputs.arn in arns)) {
      const { inputs } = ruleOf(target);
      const { name: Name, eventBusName: EventBusName } = inputs;
      const events = eventsIn(inputs.region);
      await events.putRule({ Name, EventBusName, EventPattern: inputs.eventPattern });
      const Targets = [{ Id: "target", Arn: arns[target.inputs.arn] }];
      await events.putTargets({ Rule: Name, EventBusName: target.inputs.eventBusName, Targets });
    }
    const seeder = motoSeeder(moto.url);
    await seeder.add({ kind: "s3-buckets", name: "acme-journal" });
    const tags = { environment: "Production" };
    const near = await seeder.add({ kind: "ec2-instances", name: "a", region: HOME, tags });
    const far = await seeder.add({ kind: "ec2-instances", name: "b", region: FAR });

    async function deliver(...events) {
      for (const { region, source, resources, detail, "detail-type": DetailType } of events) {
        const entry = { Source: source, DetailType, Resources: resources };
        await eventsIn(region).putEvents({
          Entries: [{ ...entry, Detail: JSON.stringify(detail) }],
        });
      }
      const { Messages = [] } = await sqs.receiveMessage({ QueueUrl, MaxNumberOfMessages: 10 });
      const bodies = Object.fromEntries(Messages.map((it) => [it.MessageId, it.Body]));
      return { queued: Messages.length, lines: await invoke(batch(bodies), moto.url) };
    }
    const launch = (id: string, awsRegion: string, more = {}) =>
      apiCall(runInstances([id], { awsRegion, userIdentity: ADA, ...more }));

    const since = new Date().toISOString();
    const first = await deliver(
      launch(near.id, HOME),
      launch(near.id, HOME, { errorCode: "Client.DryRunOperation" }),
      apiCall(callRecord("ec2", "CreateTags", { awsRegion: HOME })),
      tagChange(`arn:aws:sns:${HOME}:${MOTO_ACCOUNT}:topic`, { region: HOME }),
    );
    expect(first.queued).toBe(1);
    expect(await near.tags()).toEqual({ ...tags, ...ADAS, env: "prd" });
    expect(first.lines).toContainEqual(
      expect.objectContaining({ key: "team", outcome: "written", source: "teams.csv:2" }),
    );
    await deliver(launch(far.id, FAR));
    expect(await far.tags()).toEqual(ADAS);

    const arn = `arn:aws:ec2:${HOME}:${MOTO_ACCOUNT}:instance/${near.id}`;
    const echo = await deliver(tagChange(arn, { region: HOME }));
    expect(echo).toMatchObject({ queued: 1, lines: [{ msg: "run", scanned: 1, changed: 0 }] });

    const undo = ["undo", "--since", since, "--journal", project.outputs().journal, "--yes"];
    succeeded(await bare.tagPolicy(undo, { AWS_ENDPOINT_URL: moto.url }));
    expect([await near.tags(), await far.tags()]).toEqual([tags, {}]);
  } finally {
    await moto.close();
  }
});
