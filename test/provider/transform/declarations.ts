import { RESOURCE_TYPES, inputsOf } from "../../../provider/transform/types";
import { DERIVED_KINDS } from "../../kinds/derived";
import { idFor } from "../../support/fake-aws/derived/samples";
import type { ResourceInput } from "../../support/fake-aws/types";

/** Each key element below ends in the name of the tag that it decides. */
export const MAPPING = {
  copy_tags: { sources: "Owner", destination: "owner", move: true },
  keys: ["a", "b", "c"].map((name) => ({
    pattern: `(.*)-${name}(\\.example)?`,
    destination: { name, template: "${1}" },
  })),
  defaults: { a: "none", b: "none", c: "none", managed: "yes" },
};

export interface Declaration {
  type: string;
  inputs: Record<string, unknown>;
  /** What AWS would make of it. */
  born: ResourceInput;
  /** The tags that could depend on something that is not declared. */
  left: string[];
}

function row(
  type: string,
  inputs: Declaration["inputs"],
  born: ResourceInput,
  left = "",
): Declaration {
  return { type, inputs, born, left: [...left] };
}

/** A resource whose id and only key element is one input. */
function named(type: string, kind: string, id: string, input = "name", left = "") {
  return row(type, { [input]: id }, { kind, id }, left);
}

function described(type: string, kind: string, id: string) {
  const fields = { name: "x-a", description: "y-b" };
  return row(type, fields, { kind, id, ...fields });
}

function clusterInstance(service: string) {
  const [cluster, id] = [`${service}-a`, `${service}-b`];
  const inputs = { clusterIdentifier: cluster, identifier: id };
  return row(
    `${service}/clusterInstance:ClusterInstance`,
    inputs,
    { kind: "rds-instances", id, cluster, user: "z-c" },
    "c",
  );
}

function ebsSnapshot(type: string, id: string) {
  return row(type, { description: "x-a" }, { kind: "ebs-snapshots", id, description: "x-a" });
}

function parameterGroup(type: string, id: string) {
  return row(
    type,
    { name: id, description: "y-b" },
    { kind: "rds-parameter-groups", id, description: "y-b" },
  );
}

// prettier-ignore
export const DECLARATIONS: Declaration[] = [
  named("alb/loadBalancer:LoadBalancer", "load-balancers", "alb-a"),
  named("alb/targetGroup:TargetGroup", "target-groups", "alb-a"),
  described("apigateway/restApi:RestApi", "apigateway-rest-apis", "rest1"),
  described("apigatewayv2/api:Api", "apigateway-v2-apis", "http1"),
  named("autoscaling/group:Group", "autoscaling-groups", "x-a"),
  row("cloudfront/distribution:Distribution", { comment: "x-a" },
    { kind: "cloudfront-distributions", id: "E1", comment: "x-a" }, "abc"),
  named("cloudwatch/logGroup:LogGroup", "cloudwatch-groups", "/ecs/x-a"),
  row("docdb/cluster:Cluster", { clusterIdentifier: "docdb-a", masterUsername: "z-c" },
    { kind: "rds-clusters", id: "docdb-a", user: "z-c" }),
  clusterInstance("docdb"),
  named("dynamodb/table:Table", "dynamodb-tables", "X-a"),
  row("dynamodb/tableReplica:TableReplica", {}, { kind: "dynamodb-tables", id: "replica-a" }, "abc"),
  ebsSnapshot("ebs/snapshot:Snapshot", "snap-1"),
  ebsSnapshot("ebs/snapshotCopy:SnapshotCopy", "snap-2"),
  ebsSnapshot("ebs/snapshotImport:SnapshotImport", "snap-3"),
  row("ebs/volume:Volume", {}, { kind: "ebs-volumes", id: "vol-1" }),
  described("ec2/ami:Ami", "ec2-images", "ami-1"),
  described("ec2/amiCopy:AmiCopy", "ec2-images", "ami-2"),
  described("ec2/amiFromInstance:AmiFromInstance", "ec2-images", "ami-3"),
  row("ec2/defaultSecurityGroup:DefaultSecurityGroup", {},
    { kind: "security-groups", id: "sg-1", name: "default" }, "abc"),
  row("ec2/eip:Eip", {}, { kind: "elastic-ips", id: "eipalloc-1" }, "abc"),
  row("ec2/instance:Instance", { keyName: "x-a" }, { kind: "ec2-instances", id: "i-1", keyName: "x-a" }),
  row("ec2/natGateway:NatGateway", {}, { kind: "nat-gateways", id: "nat-1" }),
  described("ec2/securityGroup:SecurityGroup", "security-groups", "sg-2"),
  row("elasticache/cluster:Cluster", { clusterId: "Cache-a" }, { kind: "elasticache-clusters", id: "cache-a" }),
  row("elasticbeanstalk/environment:Environment", { name: "x-a", application: "y-b", description: "z-c" },
    { kind: "elasticbeanstalk-environments", id: "x-a", application: "y-b", description: "z-c" }, "c"),
  named("elasticsearch/domain:Domain", "elasticsearch", "es-a", "domainName", "abc"),
  named("elb/loadBalancer:LoadBalancer", "classic-load-balancers", "x-a"),
  named("kinesis/stream:Stream", "kinesis-streams", "x-a"),
  row("lambda/function:Function", { name: "x-a", description: "y-b" },
    { kind: "lambda-functions", id: "x-a", description: "y-b" }),
  named("lb/loadBalancer:LoadBalancer", "load-balancers", "lb-a"),
  named("lb/targetGroup:TargetGroup", "target-groups", "lb-a"),
  named("neptune/cluster:Cluster", "rds-clusters", "neptune-a", "clusterIdentifier", "bc"),
  clusterInstance("neptune"),
  parameterGroup("neptune/parameterGroup:ParameterGroup", "neptune-a"),
  named("opensearch/domain:Domain", "elasticsearch", "os-a", "domainName", "abc"),
  row("rds/cluster:Cluster", { clusterIdentifier: "rds-a", databaseName: "y-b", masterUsername: "z-c" },
    { kind: "rds-clusters", id: "rds-a", database: "y-b", user: "z-c" }),
  clusterInstance("rds"),
  row("rds/clusterSnapshot:ClusterSnapshot", { dbClusterSnapshotIdentifier: "one-b", dbClusterIdentifier: "rds-a" },
    { kind: "rds-snapshots", id: "cluster:one-b", cluster: "rds-a" }),
  row("rds/clusterSnapshotCopy:ClusterSnapshotCopy", { targetDbClusterSnapshotIdentifier: "two-b" },
    { kind: "rds-snapshots", id: "cluster:two-b", cluster: "rds-a" }, "ac"),
  row("rds/instance:Instance", { identifier: "x-a", dbName: "y-b", username: "z-c" },
    { kind: "rds-instances", id: "x-a", database: "y-b", user: "z-c" }),
  parameterGroup("rds/parameterGroup:ParameterGroup", "rds-a"),
  row("rds/snapshot:Snapshot", { dbSnapshotIdentifier: "three-b", dbInstanceIdentifier: "x-a" },
    { kind: "rds-snapshots", id: "three-b", parent: "x-a" }),
  row("rds/snapshotCopy:SnapshotCopy", { targetDbSnapshotIdentifier: "four-b" },
    { kind: "rds-snapshots", id: "four-b", parent: "x-a" }, "ac"),
  row("redshift/cluster:Cluster", { clusterIdentifier: "x-a", databaseName: "y-b", masterUsername: "z-c" },
    { kind: "redshift-clusters", id: "x-a", database: "y-b", user: "z-c" }),
  row("redshift/clusterSnapshot:ClusterSnapshot", { snapshotIdentifier: "y-b", clusterIdentifier: "x-a" },
    { kind: "redshift-snapshots", id: "y-b", parent: "x-a" }),
  row("route53/zone:Zone", { name: "X-a.example.", comment: "y-b" },
    { kind: "route53-zones", id: "Z1", name: "x-a.example", comment: "y-b" }),
  named("s3/bucket:Bucket", "s3-buckets", "one-a", "bucket"),
  named("s3/bucketV2:BucketV2", "s3-buckets", "two-a", "bucket"),
  named("sqs/queue:Queue", "sqs-queues", "x-a"),
];

/** The types of the kinds whose fake is derived. Every input that they read gets a value. */
export const DERIVED = Object.entries(RESOURCE_TYPES)
  .filter(([, { kind }]) => DERIVED_KINDS.includes(kind))
  .map(([token, type], index) => {
    const [name, description] = [idFor(type.kind, `type${index}-a`), "y-b"];
    const valueOf = (input: string) => (/description|comment/i.test(input) ? description : name);
    const inputs = Object.fromEntries(inputsOf(type).map((input) => [input, valueOf(input)]));
    return {
      type: token.replace("aws:", ""),
      kind: type.kind,
      name,
      description,
      inputs,
      known: type,
    };
  });
