import { AwsError, hasFault } from "../aws/calls/aws-error";
import type { Scope } from "../aws/calls/scope";
import type { Target } from "../resources";
import { arnIn, arnPattern } from "./machinery/arn";
import { defineKind, oneByOne } from "./machinery/define-kind";
import { ELASTICACHE } from "./machinery/services";
import { fromPairs, toPairs } from "./machinery/tag-shapes";

export const elasticacheClusters = defineKind({
  name: "elasticache-clusters",
  description: "ElastiCache clusters, those in replication groups too",
  arnPattern: arnPattern("elasticache", "cluster:"),
  tagging: {
    service: ELASTICACHE,
    iam: { read: ["ListTagsForResource"], write: ["AddTagsToResource", "RemoveTagsFromResource"] },
    ...oneByOne({
      async read(aws, cluster) {
        const call = aws.call(ELASTICACHE, "ListTagsForResource", { ResourceName: cluster.arn });
        return fromPairs((await goneOrBusy(aws, cluster, call)).TagList);
      },
      tag: (aws, cluster, tags) =>
        goneOrBusy(
          aws,
          cluster,
          aws.call(ELASTICACHE, "AddTagsToResource", {
            ResourceName: cluster.arn,
            Tags: toPairs(tags),
          }),
        ),
      untag: (aws, cluster, TagKeys) =>
        goneOrBusy(
          aws,
          cluster,
          aws.call(ELASTICACHE, "RemoveTagsFromResource", { ResourceName: cluster.arn, TagKeys }),
        ),
    }),
  },
  listActions: ["DescribeCacheClusters"],
  pages: (aws) =>
    aws.pages(
      ELASTICACHE,
      "DescribeCacheClusters",
      { MaxRecords: 100 },
      "Marker",
      (page) => page.Marker,
    ),
  items: (page) => page.CacheClusters?.filter((cluster) => !isLeaving(cluster.CacheClusterStatus)),
  keyElements: ["ReplicationGroupId", "CacheClusterId"],
  identify: ({ CacheClusterId: id, ARN, CacheClusterStatus: status }, aws) => ({
    id,
    arn: ARN ?? arnIn(aws, "elasticache", `cluster:${id ?? ""}`),
    busy: status === "available" ? undefined : notAvailable(status),
  }),
});

function isLeaving(status: string | undefined): boolean {
  return status === "deleting" || status === "deleted";
}

function notAvailable(status = "in an unknown state"): string {
  return `the cluster is ${status}, and takes tag calls only when available`;
}

/** The tag calls also answer "not found" for a cluster that is merely not available. */
async function goneOrBusy<Output>(
  aws: Scope,
  { id }: Target,
  call: Promise<Output>,
): Promise<Output> {
  try {
    return await call;
  } catch (error) {
    if (!hasFault(error, "gone")) throw error;
    const { CacheClusters } = await aws.call(ELASTICACHE, "DescribeCacheClusters", {
      CacheClusterId: id,
    });
    const cluster = CacheClusters?.find(({ CacheClusterId }) => CacheClusterId === id);
    if (!cluster || isLeaving(cluster.CacheClusterStatus)) throw error;
    throw new AwsError("busy", notAvailable(cluster.CacheClusterStatus), error.details);
  }
}
