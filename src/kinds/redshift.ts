import type * as Sdk from "@aws-sdk/client-redshift";
import { ARN, defineKind, defineService, KEYS, PAIRS } from "./machinery/declare";
import { lowerCase } from "./machinery/pulumi-type";

const redshift = defineService({
  names: ["redshift"],
  load: () => require("@aws-sdk/client-redshift") as typeof Sdk,
  gone: /^(Resource|Cluster|ClusterSnapshot)NotFound(Fault)?:/,
  busy: /^InvalidCluster(Snapshot)?State(Fault)?:/,
});

const tagging = redshift.tagging({
  read: ["DescribeTags", { ResourceName: ARN }, "TaggedResources.Tag", "Marker"],
  tag: ["CreateTags", { ResourceName: ARN, Tags: PAIRS }],
  untag: ["DeleteTags", { ResourceName: ARN, TagKeys: KEYS }],
  limits: { maxKeyLength: 127, maxValueLength: 255 },
});

export default [
  defineKind({
    name: "redshift-clusters",
    description: "Provisioned Redshift clusters",
    list: redshift.list("DescribeClusters", { MaxRecords: 100 }, "Clusters", "Marker"),
    skip: { ClusterStatus: ["deleting", "final-snapshot"] },
    id: "ClusterIdentifier",
    arn: "redshift:{region}:{account}:cluster:{id}",
    keyElements: ["ClusterIdentifier", "DBName", "MasterUsername"],
    tags: "Tags",
    listsEmptyTags: true,
    createdAt: "ClusterCreateTime",
    createEvents: {
      CreateCluster: "requestParameters.clusterIdentifier",
      RestoreFromClusterSnapshot: "requestParameters.clusterIdentifier",
    },
    tagging,
    pulumi: {
      "redshift/cluster:Cluster": {
        id: lowerCase("clusterIdentifier"),
        DBName: "databaseName",
        MasterUsername: "masterUsername",
        copiesTagsWith: ["snapshotIdentifier", "snapshotArn"],
      },
    },
  }),
  defineKind({
    name: "redshift-snapshots",
    description: "Manual Redshift snapshots that the account owns",
    list: redshift.list("DescribeClusterSnapshots", { MaxRecords: 100 }, "Snapshots", "Marker"),
    // Automated ones come and go every few hours, so that no plan would stay empty.
    keep: ({ SnapshotType, Status }) => SnapshotType === "manual" && Status !== "deleted",
    owner: "OwnerAccount",
    id: "SnapshotIdentifier",
    arn: "redshift:{region}:{account}:snapshot:{ClusterIdentifier}/{id}",
    listedArn: "SnapshotArn",
    keyElements: ["SnapshotIdentifier", "ClusterIdentifier"],
    tags: "Tags",
    listsEmptyTags: true,
    createdAt: "SnapshotCreateTime",
    optInParents: { "redshift-clusters": "ClusterIdentifier" },
    tagging,
    pulumi: {
      "redshift/clusterSnapshot:ClusterSnapshot": {
        id: lowerCase("snapshotIdentifier"),
        ClusterIdentifier: lowerCase("clusterIdentifier"),
      },
    },
  }),
];
