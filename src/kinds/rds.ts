import type { Scope } from "../aws/calls/scope";
import { arnPattern, parseArn } from "./machinery/arn";
import { defineKind, oneByOne, parentsOf, type Tagging } from "./machinery/define-kind";
import { tagLimits } from "./machinery/limits";
import { RDS } from "./machinery/services";
import { fromPairs, toPairs } from "./machinery/tag-shapes";

const FIRST_PAGE = { MaxRecords: 100 };
const next = (page: { Marker?: string | undefined }): string | undefined => page.Marker;

const tagging: Tagging = {
  service: RDS,
  limits: tagLimits({
    reservedPrefixes: ["rds:"],
    also: {
      summary: "no value may start with `aws:` or `rds:`",
      refusal: (_key, value) =>
        /^(aws|rds):/i.test(value)
          ? "RDS refuses a value that starts with aws: or rds:"
          : undefined,
    },
  }),
  iam: { read: ["ListTagsForResource"], write: ["AddTagsToResource", "RemoveTagsFromResource"] },
  ...oneByOne({
    read: async (aws, { arn }) =>
      fromPairs((await aws.call(RDS, "ListTagsForResource", { ResourceName: arn })).TagList),
    tag: (aws, { arn }, tags) =>
      aws.call(RDS, "AddTagsToResource", { ResourceName: arn, Tags: toPairs(tags) }),
    untag: (aws, { arn }, TagKeys) =>
      aws.call(RDS, "RemoveTagsFromResource", { ResourceName: arn, TagKeys }),
  }),
};

export const rdsInstances = defineKind({
  name: "rds-instances",
  description: "RDS, Neptune and DocumentDB instances",
  arnPattern: arnPattern("rds", "db:"),
  listsTags: true,
  parentKinds: ["rds-clusters"],
  tagging,
  listActions: ["DescribeDBInstances"],
  pages: (aws) => aws.pages(RDS, "DescribeDBInstances", FIRST_PAGE, "Marker", next),
  items: (page) => page.DBInstances,
  keyElements: ["DBClusterIdentifier", "DBInstanceIdentifier", "DBName", "MasterUsername"],
  identify: (instance) => ({
    id: instance.DBInstanceIdentifier,
    arn: instance.DBInstanceArn,
    tags: fromPairs(instance.TagList),
    parents: parentsOf("rds-clusters", instance.DBClusterIdentifier),
  }),
});

export const rdsClusters = defineKind({
  name: "rds-clusters",
  description: "RDS, Neptune and DocumentDB clusters",
  arnPattern: arnPattern("rds", "cluster:"),
  listsTags: true,
  tagging,
  listActions: ["DescribeDBClusters"],
  pages: (aws) => aws.pages(RDS, "DescribeDBClusters", FIRST_PAGE, "Marker", next),
  items: (page) => page.DBClusters,
  keyElements: ["DBClusterIdentifier", "DatabaseName", "MasterUsername"],
  identify: (cluster) => ({
    id: cluster.DBClusterIdentifier,
    arn: cluster.DBClusterArn,
    tags: fromPairs(cluster.TagList),
  }),
});

export const rdsSnapshots = defineKind({
  name: "rds-snapshots",
  description: "The account's snapshots of RDS instances and clusters",
  arnPattern: arnPattern("rds", "(cluster-)?snapshot:"),
  listsTags: true,
  parentKinds: ["rds-clusters", "rds-instances"],
  tagging,
  listActions: ["DescribeDBSnapshots", "DescribeDBClusterSnapshots"],
  async *pages(aws) {
    for await (const page of aws.pages(RDS, "DescribeDBSnapshots", FIRST_PAGE, "Marker", next)) {
      yield page.DBSnapshots?.map((snapshot) => ({
        id: snapshot.DBSnapshotIdentifier,
        arn: snapshot.DBSnapshotArn,
        SnapshotIdentifier: snapshot.DBSnapshotIdentifier,
        DatabaseIdentifier: snapshot.DBInstanceIdentifier,
        parentKind: "rds-instances",
        copyOf: snapshot.SourceDBSnapshotIdentifier,
        TagList: snapshot.TagList,
      }));
    }
    for await (const page of aws.pages(
      RDS,
      "DescribeDBClusterSnapshots",
      FIRST_PAGE,
      "Marker",
      next,
    )) {
      yield page.DBClusterSnapshots?.map((snapshot) => ({
        // A cluster's snapshot and an instance's can have the same name.
        id: `cluster:${snapshot.DBClusterSnapshotIdentifier ?? ""}`,
        arn: snapshot.DBClusterSnapshotArn,
        SnapshotIdentifier: snapshot.DBClusterSnapshotIdentifier,
        DatabaseIdentifier: snapshot.DBClusterIdentifier,
        parentKind: "rds-clusters",
        copyOf: snapshot.SourceDBClusterSnapshotArn,
        TagList: snapshot.TagList,
      }));
    }
  },
  items: (snapshots, aws) => snapshots?.filter(({ arn }) => !isElsewhere(aws, arn)),
  keyElements: ["SnapshotIdentifier", "DatabaseIdentifier"],
  identify: ({ id, arn, TagList, parentKind, DatabaseIdentifier, copyOf }, aws) => ({
    id,
    arn,
    tags: fromPairs(TagList),
    // A copy from elsewhere names its database there, which one here may merely be named like.
    parents: isElsewhere(aws, copyOf) ? [] : parentsOf(parentKind, DatabaseIdentifier),
  }),
});

export const rdsParameterGroups = defineKind({
  name: "rds-parameter-groups",
  description: "RDS parameter groups, but for the default ones",
  arnPattern: arnPattern("rds", "pg:"),
  tagging,
  listActions: ["DescribeDBParameterGroups"],
  pages: (aws) => aws.pages(RDS, "DescribeDBParameterGroups", FIRST_PAGE, "Marker", next),
  items: (page) =>
    page.DBParameterGroups?.filter((group) => !group.DBParameterGroupName?.startsWith("default.")),
  keyElements: ["DBParameterGroupName", "Description"],
  identify: (group) => ({ id: group.DBParameterGroupName, arn: group.DBParameterGroupArn }),
});

function isElsewhere(aws: Scope, arnOrName: string | undefined): boolean {
  if (!arnOrName?.startsWith("arn:")) return false;
  const { region, accountId } = parseArn(arnOrName);
  return region !== aws.region || accountId !== aws.accountId;
}
