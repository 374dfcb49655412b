import type { FakeAws, ResourceInput } from "../support/fake-aws/types";
import { list, policy, useFake } from "./harness";

let aws: FakeAws;
useFake((started) => (aws = started));

const INHERIT = { inherit: ["team"] };

test.each<[ResourceInput, ResourceInput]>([
  [
    { kind: "ebs-volumes", id: "vol-1", parent: "i-1" },
    { kind: "ec2-instances", id: "i-1" },
  ],
  [
    { kind: "ebs-snapshots", id: "snap-1", parent: "vol-1" },
    { kind: "ebs-volumes", id: "vol-1" },
  ],
  [
    { kind: "rds-instances", id: "writer", cluster: "main" },
    { kind: "rds-clusters", id: "main" },
  ],
  [
    { kind: "rds-snapshots", id: "nightly", parent: "main" },
    { kind: "rds-instances", id: "main" },
  ],
  [
    { kind: "rds-snapshots", id: "cluster:nightly", cluster: "main" },
    { kind: "rds-clusters", id: "main" },
  ],
  [
    { kind: "cloudwatch-groups", id: "/aws/lambda/resize" },
    { kind: "lambda-functions", id: "resize" },
  ],
])("%j inherits from %j, which is not written", async (child, parent) => {
  aws.add(child);
  aws.add({ ...parent, tags: { team: "web" } });

  await policy(child.kind, { ...INHERIT, defaults: { env: "unknown" } }).up();

  expect(aws.tagsOf(child.kind, child.id)).toEqual({ team: "web", env: "unknown" });
  expect(aws.tagsOf(parent.kind, parent.id)).toEqual({ team: "web" });
});

test("a volume attached to several instances names them all", async () => {
  aws.add({ kind: "ebs-volumes", id: "vol-1", parent: ["i-1", "i-2"] });

  expect(await list("ebs-volumes")).toMatchObject([{ parents: [{ id: "i-1" }, { id: "i-2" }] }]);
});

test.each<[string, ResourceInput]>([
  ["a detached volume", { kind: "ebs-volumes", id: "vol-1" }],
  ["a copied EBS snapshot", { kind: "ebs-snapshots", id: "snap-1", parent: "vol-ffffffff" }],
  ["a database outside any cluster", { kind: "rds-instances", id: "main" }],
  ["a log group below a function's", { kind: "cloudwatch-groups", id: "/aws/lambda/resize/old" }],
  [
    "an RDS snapshot copied from another region",
    {
      kind: "rds-snapshots",
      id: "copy",
      parent: "main",
      extra: { SourceDBSnapshotIdentifier: "arn:aws:rds:eu-west-1:111122223333:snapshot:nightly" },
    },
  ],
])("%s has no parent", async (_, resource) => {
  aws.add(resource);

  expect(await list(resource.kind)).toMatchObject([{ parents: [] }]);
});
