import type { KindName } from "../../src/kinds";
import { LATER } from "./decide";
import {
  ASSIGNED,
  NONE,
  given,
  lowerCase,
  optional,
  optionalUnless,
  respelt,
  type Fact,
  type Inputs,
} from "./facts";
import { TAG_LIST, type TagShape } from "./tags";

/** How a resource of @pulumi/aws will look to the adapter of its kind. */
export interface ResourceType {
  readonly kind: KindName;
  /** Default: AWS assigns it. */
  readonly id?: Fact<string>;
  /** By the kind's names for them. One that is not here is known only later. */
  readonly keyElements?: Readonly<Record<string, Fact>>;
  /** Default: whenever its kind has parents. */
  readonly mayHaveParent?: Fact<boolean>;
  /** Tags that AWS adds, which rules can read. */
  readonly ownTags?: Readonly<Record<string, Fact<string>>>;
  /** What the kind's limits need to know. */
  readonly details?: Fact<Record<string, string>>;
  /** Inputs that bring tags from elsewhere, which a declared tag would replace unseen. */
  readonly copiesTagsWith?: readonly string[];
  readonly shape?: TagShape;
}

export function inputsOf({
  id,
  keyElements,
  mayHaveParent,
  ownTags,
  details,
}: ResourceType): string[] {
  const facts = [id, mayHaveParent, details, ...Object.values({ ...keyElements, ...ownTags })];
  return facts.flatMap((fact) => fact?.reads ?? []);
}

const isSet = (value: unknown): boolean => value != null;

/** A type whose name is its id and its first key element. */
function named(
  kind: KindName,
  element: string,
  id = given("name"),
  more: Record<string, Fact> = {},
): ResourceType {
  return { kind, id, keyElements: { [element]: id, ...more } };
}

const bucket = named("s3-buckets", "BucketName", given("bucket"));
const loadBalancer = named("load-balancers", "LoadBalancerName");
const targetGroup = named("target-groups", "TargetGroupName");
const domain = named("elasticsearch", "DomainName", given("domainName"));
const parameterGroup = named("rds-parameter-groups", "DBParameterGroupName", lowerCase("name"), {
  Description: given("description"),
});
const image: ResourceType = {
  kind: "ec2-images",
  keyElements: { Name: given("name"), Description: given("description") },
};
const copiedSnapshot: ResourceType = {
  kind: "ebs-snapshots",
  keyElements: { Description: given("description") },
};
const apiElements = {
  Name: given("name"),
  Description: optionalUnless("description", "body", isSet),
};

const RESTORES = ["snapshotIdentifier", "restoreToPointInTime"];

function cluster(more?: Record<string, Fact>): ResourceType {
  return named("rds-clusters", "DBClusterIdentifier", lowerCase("clusterIdentifier"), more);
}

const clusterInstance = named("rds-instances", "DBInstanceIdentifier", lowerCase("identifier"), {
  DBClusterIdentifier: lowerCase("clusterIdentifier"),
});

function rdsSnapshot(name: string, database: Fact, idPrefix = ""): ResourceType {
  return {
    kind: "rds-snapshots",
    id: respelt(name, (text) => idPrefix + text.toLowerCase()),
    keyElements: { SnapshotIdentifier: lowerCase(name), DatabaseIdentifier: database },
  };
}

function rdsSnapshotCopy(name: string, idPrefix?: string): ResourceType {
  return { ...rdsSnapshot(name, ASSIGNED, idPrefix), copiesTagsWith: ["copyTags"] };
}

function metadataDetails({ metadataOptions }: Inputs): Record<string, string> {
  const options = metadataOptions as Inputs | null | undefined;
  return options?.instanceMetadataTags === "enabled" ? { metadataTags: "enabled" } : {};
}

function mayBelongToFunction(inputs: Inputs): boolean {
  const name = given("name").of(inputs);
  return name === LATER || name.startsWith("/aws/lambda/");
}

/** By type token, which is all that the transform knows of @pulumi/aws. */
export const RESOURCE_TYPES: Readonly<Record<string, ResourceType>> = {
  "aws:alb/loadBalancer:LoadBalancer": loadBalancer,
  "aws:alb/targetGroup:TargetGroup": targetGroup,
  "aws:apigateway/restApi:RestApi": { kind: "apigateway-rest-apis", keyElements: apiElements },
  "aws:apigatewayv2/api:Api": { kind: "apigateway-v2-apis", keyElements: apiElements },
  "aws:autoscaling/group:Group": {
    ...named("autoscaling-groups", "AutoScalingGroupName"),
    shape: TAG_LIST,
  },
  "aws:cloudfront/distribution:Distribution": { kind: "cloudfront-distributions" },
  "aws:cloudwatch/logGroup:LogGroup": {
    ...named("cloudwatch-groups", "LogGroupName"),
    mayHaveParent: { reads: ["name"], of: mayBelongToFunction },
  },
  "aws:docdb/cluster:Cluster": {
    ...cluster({ DatabaseName: NONE, MasterUsername: given("masterUsername") }),
    copiesTagsWith: RESTORES,
  },
  "aws:docdb/clusterInstance:ClusterInstance": clusterInstance,
  "aws:dynamodb/table:Table": named("dynamodb-tables", "TableName"),
  "aws:dynamodb/tableReplica:TableReplica": { kind: "dynamodb-tables" },
  "aws:ebs/snapshot:Snapshot": {
    kind: "ebs-snapshots",
    keyElements: { Description: optional("description") },
  },
  "aws:ebs/snapshotCopy:SnapshotCopy": copiedSnapshot,
  "aws:ebs/snapshotImport:SnapshotImport": copiedSnapshot,
  "aws:ebs/volume:Volume": { kind: "ebs-volumes" },
  "aws:ec2/ami:Ami": image,
  "aws:ec2/amiCopy:AmiCopy": image,
  "aws:ec2/amiFromInstance:AmiFromInstance": image,
  "aws:ec2/defaultSecurityGroup:DefaultSecurityGroup": { kind: "security-groups" },
  "aws:ec2/eip:Eip": { kind: "elastic-ips" },
  "aws:ec2/instance:Instance": {
    kind: "ec2-instances",
    keyElements: { KeyName: optional("keyName") },
    details: { reads: ["metadataOptions"], of: metadataDetails },
    copiesTagsWith: ["launchTemplate"],
  },
  "aws:ec2/natGateway:NatGateway": { kind: "nat-gateways" },
  "aws:ec2/securityGroup:SecurityGroup": {
    kind: "security-groups",
    keyElements: { GroupName: given("name"), Description: given("description") },
  },
  "aws:elasticache/cluster:Cluster": named(
    "elasticache-clusters",
    "CacheClusterId",
    lowerCase("clusterId"),
    {
      ReplicationGroupId: optional("replicationGroupId"),
    },
  ),
  "aws:elasticbeanstalk/environment:Environment": {
    ...named("elasticbeanstalk-environments", "EnvironmentName", given("name"), {
      ApplicationName: given("application"),
    }),
    ownTags: {
      Name: given("name"),
      "elasticbeanstalk:environment-name": given("name"),
      "elasticbeanstalk:environment-id": ASSIGNED,
    },
  },
  "aws:elasticsearch/domain:Domain": domain,
  "aws:elb/loadBalancer:LoadBalancer": named("classic-load-balancers", "LoadBalancerName"),
  "aws:kinesis/stream:Stream": named("kinesis-streams", "StreamName"),
  "aws:lambda/function:Function": named("lambda-functions", "FunctionName", given("name"), {
    Description: optional("description"),
  }),
  "aws:lb/loadBalancer:LoadBalancer": loadBalancer,
  "aws:lb/targetGroup:TargetGroup": targetGroup,
  "aws:neptune/cluster:Cluster": {
    ...cluster(),
    copiesTagsWith: ["snapshotIdentifier"],
  },
  "aws:neptune/clusterInstance:ClusterInstance": clusterInstance,
  "aws:neptune/parameterGroup:ParameterGroup": parameterGroup,
  "aws:opensearch/domain:Domain": domain,
  "aws:rds/cluster:Cluster": {
    ...cluster({
      // A cluster without a user of its own is a replica, with its source's database.
      DatabaseName: optionalUnless("databaseName", "masterUsername", (user) => !isSet(user)),
      MasterUsername: given("masterUsername"),
    }),
    copiesTagsWith: RESTORES,
  },
  "aws:rds/clusterInstance:ClusterInstance": clusterInstance,
  "aws:rds/clusterSnapshot:ClusterSnapshot": rdsSnapshot(
    "dbClusterSnapshotIdentifier",
    lowerCase("dbClusterIdentifier"),
    "cluster:",
  ),
  "aws:rds/clusterSnapshotCopy:ClusterSnapshotCopy": rdsSnapshotCopy(
    "targetDbClusterSnapshotIdentifier",
    "cluster:",
  ),
  "aws:rds/instance:Instance": {
    ...named("rds-instances", "DBInstanceIdentifier", lowerCase("identifier"), {
      DBClusterIdentifier: NONE,
      // Oracle and Db2 name a database even when none is asked for.
      DBName: optionalUnless("dbName", "engine", (engine) => /oracle|db2/.test(String(engine))),
      MasterUsername: given("username"),
    }),
    mayHaveParent: { reads: [], of: () => false },
    copiesTagsWith: [...RESTORES, "replicateSourceDb"],
  },
  "aws:rds/parameterGroup:ParameterGroup": parameterGroup,
  "aws:rds/snapshot:Snapshot": rdsSnapshot(
    "dbSnapshotIdentifier",
    lowerCase("dbInstanceIdentifier"),
  ),
  "aws:rds/snapshotCopy:SnapshotCopy": rdsSnapshotCopy("targetDbSnapshotIdentifier"),
  "aws:redshift/cluster:Cluster": {
    ...named("redshift-clusters", "ClusterIdentifier", lowerCase("clusterIdentifier"), {
      DBName: given("databaseName"),
      MasterUsername: given("masterUsername"),
    }),
    copiesTagsWith: ["snapshotIdentifier", "snapshotArn"],
  },
  "aws:redshift/clusterSnapshot:ClusterSnapshot": named(
    "redshift-snapshots",
    "SnapshotIdentifier",
    lowerCase("snapshotIdentifier"),
    {
      ClusterIdentifier: lowerCase("clusterIdentifier"),
    },
  ),
  "aws:route53/zone:Zone": {
    kind: "route53-zones",
    keyElements: {
      Name: respelt("name", (name) => name.toLowerCase().replace(/\.$/, "")),
      Comment: given("comment"),
    },
  },
  "aws:s3/bucket:Bucket": bucket,
  "aws:s3/bucketV2:BucketV2": bucket,
  "aws:sqs/queue:Queue": named("sqs-queues", "QueueName"),
};
