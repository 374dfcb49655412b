import { KIND_NAMES, kindNamed } from "../../src/kinds";
import { STACK_TYPES } from "../../src/kinds/links/stack-types";
import { LINKS, RELEASED_PARENTS, SHARED_KINDS } from "../../src/kinds/links/table";
import { iamPolicy } from "../../src/run/iam-policy";
import { pending } from "../support/account";
import type { FakeAws } from "../support/fake-aws/types";
import { list, policy, useFake } from "./harness";
import { addCase, LINK_CASES } from "./link-cases";

let aws: FakeAws;
useFake((started) => (aws = started));

/** Plans under the IAM policy that is printed for the rule. */
async function inherited(kind, from?: string[]) {
  const mapping = { inherit: [{ name: "team", ...(from && { from }) }] };
  aws.enforcePolicy(iamPolicy({ kinds: [kind], access: "read", mapping }));
  const plan = await policy(kind, mapping).plan();
  expect(aws.calls.filter(({ error }) => error)).toEqual([]);
  return pending(plan);
}

test.each(LINK_CASES)("$child.kind finds $parent.kind by $how", async (row) => {
  const { child, parent, reach } = row;
  addCase(aws, row);
  const [from, tooLittle] = {
    any: [["any"], undefined],
    byName: [[parent.kind], ["any"]],
    withAny: [["any", parent.kind], [parent.kind]],
  }[reach];

  expect(await inherited(child.kind, from)).toEqual([`${child.id} team=web`]);
  expect(await inherited(child.kind, tooLittle)).toEqual([]);
  if (reach === "withAny") expect(await inherited(child.kind, ["any"])).toEqual([]);
});

test("a queue finds its Beanstalk environment by its URL", async () => {
  aws.add({ kind: "sqs-queues", id: "jobs" });
  const [{ details }] = await list("sqs-queues");
  const Resources = { Queues: { member: { Name: "WorkerQueue", URL: details.url } } };
  const kind = "elasticbeanstalk-environments";
  aws.add({ kind, id: "worker", tags: { team: "web" }, extra: { Resources } });

  expect(await inherited("sqs-queues", ["any"])).toEqual(["jobs team=web"]);
});

test("a volume reaches an EMR cluster through the instance, which only EMR writes", async () => {
  const tags = { "aws:elasticmapreduce:job-flow-id": "j-1" };
  aws.add({ kind: "emr-clusters", id: "j-1", tags: { team: "data" } });
  aws.add({ kind: "ec2-instances", id: "i-1", tags });
  aws.add({ kind: "ebs-volumes", id: "vol-1", parent: "i-1" });

  expect(await inherited("ebs-volumes", ["any"])).toEqual(["vol-1 team=data"]);
  expect(await inherited("ec2-instances", ["any"])).toEqual([]);
  expect(await inherited("ebs-volumes")).toEqual([]);
});

test("each link of the table is tested above", () => {
  const tested = new Set([
    ...LINK_CASES.map(({ child, parent }) => `${child.kind} ${parent.kind}`),
    "sqs-queues elasticbeanstalk-environments",
    "ec2-instances emr-clusters",
  ]);
  const added = Object.entries(LINKS).flatMap(([child, links]) =>
    links.filter(({ childNames }) => childNames).map(({ parent }) => `${child} ${parent}`),
  );

  expect(added.filter((it) => !tested.has(it))).toEqual([]);
});

test("the tables name only kinds that exist", () => {
  const named = [
    ...Object.keys({ ...LINKS, ...STACK_TYPES }),
    ...SHARED_KINDS,
    ...RELEASED_PARENTS,
  ];

  expect(named.filter((name) => !KIND_NAMES.some((kind) => kind === name))).toEqual([]);
});

test("only these kinds are never found in a stack", () => {
  expect(KIND_NAMES.filter((kind) => !(kind in STACK_TYPES)).sort()).toEqual([
    ...["apigateway-stages", "backup-recovery-points", "bedrock-custom-models"],
    ...["bedrock-provisioned-throughputs", "ebs-snapshots", "ec2-images", "ecs-tasks"],
    ...["elasticache-snapshots", "fsx-backups", "glacier-vaults", "rds-snapshots"],
    ...["redshift-snapshots", "sagemaker-training-jobs", "storage-gateways"],
  ]);
});

test("no chain of kinds leads back to its start, where two listings would wait for each other", () => {
  const chainsFrom = (chain: string[]): string[][] => {
    const { parentKinds = [], optInParentKinds = [] } = kindNamed(chain[0]);
    const parents = [...parentKinds, ...optInParentKinds].filter((it) => it !== chain[0]);
    return parents.flatMap((it) => (chain.includes(it) ? [chain] : chainsFrom([it, ...chain])));
  };

  expect(KIND_NAMES.flatMap((kind) => chainsFrom([kind]))).toEqual([]);
});
