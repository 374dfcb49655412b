import type * as Sdk from "@aws-sdk/client-rds";
import { isElsewhere } from "./machinery/arn";
import { ARN, defineKind, defineService, KEYS, PAIRS } from "./machinery/declare";
import type { Listing } from "./machinery/kind-spec";
import { lowerCase, type PulumiType } from "./machinery/pulumi-type";

const rds = defineService({
  names: ["rds"],
  load: () => require("@aws-sdk/client-rds") as typeof Sdk,
  gone: /^DB\w+NotFound(Fault)?:/,
  busy: /^InvalidDB\w+State(Fault)?:/,
});

const tagging = rds.tagging({
  read: ["ListTagsForResource", { ResourceName: ARN }, "TagList"],
  tag: ["AddTagsToResource", { ResourceName: ARN, Tags: PAIRS }],
  untag: ["RemoveTagsFromResource", { ResourceName: ARN, TagKeys: KEYS }],
  limits: {
    reservedPrefixes: ["rds:"],
    also: {
      summary: "no value may start with `aws:` or `rds:`",
      refusal: (_key, value) =>
        /^(aws|rds):/i.test(value)
          ? "RDS refuses a value that starts with aws: or rds:"
          : undefined,
    },
  },
});

const PAGE = { MaxRecords: 100 };
const ofInstances = rds.list("DescribeDBSnapshots", PAGE, "DBSnapshots", "Marker");
const ofClusters = rds.list("DescribeDBClusterSnapshots", PAGE, "DBClusterSnapshots", "Marker");

const snapshots: Listing<Sdk.DBSnapshot & Sdk.DBClusterSnapshot> = {
  requests: [...ofInstances.requests, ...ofClusters.requests],
  async *pages(aws) {
    yield* ofInstances.pages(aws);
    for await (const page of ofClusters.pages(aws)) {
      yield page.map((it) => ({ ...it, DBSnapshotArn: it.DBClusterSnapshotArn }));
    }
  },
};

const COPIES = { copiesTagsWith: ["copyTags"] };
const RESTORES = ["snapshotIdentifier", "restoreToPointInTime"];
const cluster = { id: lowerCase("clusterIdentifier"), MasterUsername: "masterUsername" };
const member = { id: lowerCase("identifier"), DBClusterIdentifier: lowerCase("clusterIdentifier") };
const parameterGroup = { id: lowerCase("name"), Description: "description" };

/** DocumentDB has no setting that copies tags. */
function omitsTags(it: { CopyTagsToSnapshot?: boolean; Engine?: string }): string | false {
  return it.CopyTagsToSnapshot === false && it.Engine !== "docdb" && "CopyTagsToSnapshot";
}

/** A copy's inputs do not name its database. */
function snapshot(name: string, database?: string): PulumiType {
  const id = lowerCase(name, name.includes("Cluster") ? "cluster:" : "");
  const named = { id, SnapshotIdentifier: lowerCase(name) };
  return { ...named, ...(database ? { DatabaseIdentifier: lowerCase(database) } : COPIES) };
}

export default [
  defineKind({
    name: "rds-instances",
    description: "RDS, Neptune and DocumentDB instances",
    list: rds.list("DescribeDBInstances", PAGE, "DBInstances", "Marker"),
    skip: { DBInstanceStatus: ["deleting"] },
    id: "DBInstanceIdentifier",
    arn: "rds:{region}:{account}:db:{id}",
    listedArn: "DBInstanceArn",
    keyElements: ["DBClusterIdentifier", "DBInstanceIdentifier", "DBName", "MasterUsername"],
    tags: "TagList",
    listsEmptyTags: true,
    parents: { "rds-clusters": "DBClusterIdentifier" },
    // A cluster's instance has no snapshots of its own.
    facts: { omitsTags: (it) => !it.DBClusterIdentifier && omitsTags(it) },
    billedAs: "DbiResourceId",
    createdAt: "InstanceCreateTime",
    createEvents: {
      CreateDBInstance: "requestParameters.dBInstanceIdentifier",
      CreateDBInstanceReadReplica: "requestParameters.dBInstanceIdentifier",
      RestoreDBInstanceFromDBSnapshot: "requestParameters.dBInstanceIdentifier",
      RestoreDBInstanceToPointInTime: "requestParameters.targetDBInstanceIdentifier",
    },
    tagging,
    pulumi: {
      "rds/instance:Instance": {
        id: lowerCase("identifier"),
        DBClusterIdentifier: null,
        // Oracle and Db2 name a database even when none is asked for.
        DBName: { input: "dbName", unless: "engine", test: (it) => /oracle|db2/.test(String(it)) },
        MasterUsername: "username",
        mayHaveParent: false,
        copiesTagsWith: [...RESTORES, "replicateSourceDb"],
      },
      "rds/clusterInstance:ClusterInstance": member,
      "docdb/clusterInstance:ClusterInstance": member,
      "neptune/clusterInstance:ClusterInstance": member,
    },
  }),
  defineKind({
    name: "rds-clusters",
    description: "RDS, Neptune and DocumentDB clusters",
    list: rds.list("DescribeDBClusters", PAGE, "DBClusters", "Marker"),
    skip: { Status: ["deleting"] },
    id: "DBClusterIdentifier",
    arn: "rds:{region}:{account}:cluster:{id}",
    listedArn: "DBClusterArn",
    keyElements: ["DBClusterIdentifier", "DatabaseName", "MasterUsername"],
    tags: "TagList",
    listsEmptyTags: true,
    facts: { omitsTags },
    billedAs: "DbClusterResourceId",
    createdAt: "ClusterCreateTime",
    createEvents: {
      CreateDBCluster: "requestParameters.dBClusterIdentifier",
      RestoreDBClusterFromSnapshot: "requestParameters.dBClusterIdentifier",
      RestoreDBClusterToPointInTime: "requestParameters.dBClusterIdentifier",
    },
    tagging,
    pulumi: {
      "rds/cluster:Cluster": {
        ...cluster,
        // A cluster without a user of its own is a replica, with its source's database.
        DatabaseName: { input: "databaseName", unless: "masterUsername", test: (it) => it == null },
        copiesTagsWith: RESTORES,
      },
      "docdb/cluster:Cluster": { ...cluster, DatabaseName: null, copiesTagsWith: RESTORES },
      "neptune/cluster:Cluster": { id: cluster.id, copiesTagsWith: ["snapshotIdentifier"] },
    },
  }),
  defineKind({
    name: "rds-snapshots",
    description: "The account's snapshots of RDS instances and clusters",
    list: snapshots,
    keep: (it, aws) => !isElsewhere(aws, it.DBSnapshotArn),
    // A cluster's snapshot and an instance's can have the same name.
    id: (it) => it.DBSnapshotIdentifier ?? `cluster:${it.DBClusterSnapshotIdentifier ?? ""}`,
    arn: "rds:{region}:{account}:snapshot:{id}",
    arnPattern: /^arn:[^:]+:rds:[^:]*:[^:]*:(cluster-)?snapshot:/,
    listedArn: "DBSnapshotArn",
    otherTypeOf: ({ id }) => (id.startsWith("cluster:") ? "rds:cluster-snapshot" : undefined),
    keyElements: {
      SnapshotIdentifier: (it) => it.DBSnapshotIdentifier ?? it.DBClusterSnapshotIdentifier,
      DatabaseIdentifier: (it) => it.DBInstanceIdentifier ?? it.DBClusterIdentifier,
    },
    tags: "TagList",
    createdAt: "SnapshotCreateTime",
    listsEmptyTags: true,
    // A copy from elsewhere names its database there, which one here may merely be named like.
    parents: {
      "rds-clusters": (it, aws) =>
        isElsewhere(aws, it.SourceDBClusterSnapshotArn) ? [] : it.DBClusterIdentifier,
      "rds-instances": (it, aws) =>
        isElsewhere(aws, it.SourceDBSnapshotIdentifier) ? [] : it.DBInstanceIdentifier,
    },
    tagging,
    pulumi: {
      "rds/snapshot:Snapshot": snapshot("dbSnapshotIdentifier", "dbInstanceIdentifier"),
      "rds/snapshotCopy:SnapshotCopy": snapshot("targetDbSnapshotIdentifier"),
      "rds/clusterSnapshot:ClusterSnapshot": snapshot(
        "dbClusterSnapshotIdentifier",
        "dbClusterIdentifier",
      ),
      "rds/clusterSnapshotCopy:ClusterSnapshotCopy": snapshot("targetDbClusterSnapshotIdentifier"),
    },
  }),
  defineKind({
    name: "rds-parameter-groups",
    description: "RDS parameter groups, but for the default ones",
    list: rds.list("DescribeDBParameterGroups", PAGE, "DBParameterGroups", "Marker"),
    keep: (group) => !group.DBParameterGroupName?.startsWith("default."),
    id: "DBParameterGroupName",
    arn: "rds:{region}:{account}:pg:{id}",
    listedArn: "DBParameterGroupArn",
    keyElements: ["DBParameterGroupName", "Description"],
    tagging,
    pulumi: {
      "rds/parameterGroup:ParameterGroup": parameterGroup,
      "neptune/parameterGroup:ParameterGroup": parameterGroup,
    },
  }),
  defineKind({
    name: "rds-cluster-parameter-groups",
    description: "RDS cluster parameter groups, but for the default ones",
    list: rds.list("DescribeDBClusterParameterGroups", PAGE, "DBClusterParameterGroups", "Marker"),
    keep: (group) => !group.DBClusterParameterGroupName?.startsWith("default."),
    id: "DBClusterParameterGroupName",
    arn: "rds:{region}:{account}:cluster-pg:{id}",
    listedArn: "DBClusterParameterGroupArn",
    keyElements: ["DBClusterParameterGroupName", "Description"],
    tagging,
    pulumi: {
      "rds/clusterParameterGroup:ClusterParameterGroup": parameterGroup,
      "docdb/clusterParameterGroup:ClusterParameterGroup": parameterGroup,
      "neptune/clusterParameterGroup:ClusterParameterGroup": parameterGroup,
    },
  }),
  defineKind({
    name: "rds-subnet-groups",
    description: "RDS subnet groups",
    list: rds.list("DescribeDBSubnetGroups", PAGE, "DBSubnetGroups", "Marker"),
    id: "DBSubnetGroupName",
    arn: "rds:{region}:{account}:subgrp:{id}",
    listedArn: "DBSubnetGroupArn",
    keyElements: {
      DBSubnetGroupName: "DBSubnetGroupName",
      Description: "DBSubnetGroupDescription",
    },
    optInParents: { vpcs: "VpcId" },
    tagging,
    pulumi: {
      "rds/subnetGroup:SubnetGroup": parameterGroup,
      "docdb/subnetGroup:SubnetGroup": parameterGroup,
      "neptune/subnetGroup:SubnetGroup": parameterGroup,
    },
  }),
  defineKind({
    name: "rds-proxies",
    description: "RDS proxies",
    list: rds.list("DescribeDBProxies", PAGE, "DBProxies", "Marker"),
    skip: { Status: ["deleting"] },
    id: "DBProxyName",
    arn: "rds:{region}:{account}:db-proxy:*",
    listedArn: "DBProxyArn",
    keyElements: ["DBProxyName"],
    createdAt: "CreatedDate",
    tagging,
    pulumi: { "rds/proxy:Proxy": { id: lowerCase("name") } },
  }),
];
