import { specOf } from "../support/fake-aws/derived/declarations";
import { addSample } from "../support/fake-aws/derived/samples";
import type { FakeAws, ResourceInput } from "../support/fake-aws/types";
import { DERIVED_KINDS } from "./derived";
import { list, policy, useFake } from "./harness";

let aws: FakeAws;
useFake((started) => (aws = started));

const INHERIT = { inherit: ["team"] };
const PREFIXES: Record<string, string> = { vpcs: "vpc-", "ec2-instances": "i-" };
/** What names the parent, where the fake cannot tell that from the declaration. */
const LINKS: Record<string, Record<string, unknown>> = {
  "eventbridge-rules": { EventBusName: "1" },
  "transit-gateway-attachments": { ResourceId: "vpc-1" },
  "vpc-flow-logs": { ResourceId: "vpc-1" },
  "vpn-gateways": { VpcAttachments: [{ State: "attached", VpcId: "vpc-1" }] },
};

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

const inheritsFrom = async (child: string, id: string, mapping: object) => {
  const { resources, unread } = await policy(child, mapping).plan();
  expect(unread).toEqual([]);
  return resources.find((it) => it.id === id)?.changes.map(({ newValue }) => newValue);
};

describe.each(DERIVED_KINDS.filter((kind) => specOf(kind).parents ?? specOf(kind).optInParents))(
  "%s",
  (kind) => {
    const { parents, optInParents } = specOf(kind);
    const [parentKind, source] = Object.entries({ ...parents, ...optInParents })[0];

    test(`inherits from ${parentKind}${parents ? "" : " only where a rule names it"}`, async () => {
      const parent = addSample(aws, parentKind, `${PREFIXES[parentKind] ?? ""}1`, {
        tags: { team: "web" },
      });
      const named = /arn$/i.test(String(source)) ? parent.arn : parent.id;
      const { id } = addSample(aws, kind, "child", { parent: named, extra: LINKS[kind] });
      const byName = { inherit: { name: "team", from: parentKind } };

      expect(await inheritsFrom(kind, id, byName)).toEqual(["web"]);
      expect(await inheritsFrom(kind, id, INHERIT)).toEqual(parents ? ["web"] : undefined);
    });
  },
);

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
