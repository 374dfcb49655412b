import { arnIn, arnPattern } from "./machinery/arn";
import { collect, defineKind, oneByOne, type Tagging } from "./machinery/define-kind";
import { tagLimits } from "./machinery/limits";
import { REDSHIFT } from "./machinery/services";
import { fromPairs, toPairs } from "./machinery/tag-shapes";

const FIRST_PAGE = { MaxRecords: 100 };
const next = (page: { Marker?: string | undefined }): string | undefined => page.Marker;

const tagging: Tagging = {
  service: REDSHIFT,
  limits: tagLimits({ maxKeyLength: 127, maxValueLength: 255 }),
  iam: { read: ["DescribeTags"], write: ["CreateTags", "DeleteTags"] },
  ...oneByOne({
    async read(aws, { arn }) {
      const pages = aws.pages(REDSHIFT, "DescribeTags", { ResourceName: arn }, "Marker", next);
      return fromPairs(await collect(pages, (page) => page.TaggedResources?.map(({ Tag }) => Tag)));
    },
    tag: (aws, { arn }, tags) =>
      aws.call(REDSHIFT, "CreateTags", { ResourceName: arn, Tags: toPairs(tags) }),
    untag: (aws, { arn }, TagKeys) =>
      aws.call(REDSHIFT, "DeleteTags", { ResourceName: arn, TagKeys }),
  }),
};

export const redshiftClusters = defineKind({
  name: "redshift-clusters",
  description: "Provisioned Redshift clusters",
  arnPattern: arnPattern("redshift", "cluster:"),
  listsTags: true,
  tagging,
  listActions: ["DescribeClusters"],
  pages: (aws) => aws.pages(REDSHIFT, "DescribeClusters", FIRST_PAGE, "Marker", next),
  items: (page) => page.Clusters,
  keyElements: ["ClusterIdentifier", "DBName", "MasterUsername"],
  identify: ({ ClusterIdentifier: id, Tags }, aws) => ({
    id,
    arn: arnIn(aws, "redshift", `cluster:${id ?? ""}`),
    tags: fromPairs(Tags),
  }),
});

export const redshiftSnapshots = defineKind({
  name: "redshift-snapshots",
  description: "Manual Redshift snapshots that the account owns",
  arnPattern: arnPattern("redshift", "snapshot:"),
  listsTags: true,
  tagging,
  listActions: ["DescribeClusterSnapshots"],
  pages: (aws) => aws.pages(REDSHIFT, "DescribeClusterSnapshots", FIRST_PAGE, "Marker", next),
  // Automated ones come and go every few hours, so that no plan would stay empty.
  items: (page, aws) =>
    page.Snapshots?.filter(
      ({ OwnerAccount = aws.accountId, SnapshotType, Status }) =>
        SnapshotType === "manual" && OwnerAccount === aws.accountId && Status !== "deleted",
    ),
  keyElements: ["SnapshotIdentifier", "ClusterIdentifier"],
  identify: ({ SnapshotIdentifier: id, ClusterIdentifier = "", SnapshotArn, Tags }, aws) => ({
    id,
    arn: SnapshotArn ?? arnIn(aws, "redshift", `snapshot:${ClusterIdentifier}/${id ?? ""}`),
    tags: fromPairs(Tags),
  }),
});
