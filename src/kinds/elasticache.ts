import type * as Sdk from "@aws-sdk/client-elasticache";
import { AwsError, hasFault } from "../aws/calls/aws-error";
import type { Scope } from "../aws/calls/scope";
import type { Target } from "../resources";
import { ARN, defineKind, defineService, KEYS, PAIRS } from "./machinery/declare";
import { lowerCase } from "./machinery/pulumi-type";
import { collect } from "./machinery/request";

const elasticache = defineService({
  names: ["elasticache"],
  load: () => require("@aws-sdk/client-elasticache") as typeof Sdk,
  gone: /^CacheClusterNotFound(Fault)?:/,
  busy: /^Invalid(CacheCluster|ReplicationGroup)State(Fault)?:/,
});

const LEAVING = ["deleting", "deleted"];
const PAGE = { MaxRecords: 100 };
const clusters = elasticache.list("DescribeCacheClusters", PAGE, "CacheClusters", "Marker");

const tagging = elasticache.tagging({
  read: ["ListTagsForResource", { ResourceName: ARN }, "TagList"],
  tag: ["AddTagsToResource", { ResourceName: ARN, Tags: PAIRS }],
  untag: ["RemoveTagsFromResource", { ResourceName: ARN, TagKeys: KEYS }],
  clarify: goneOrBusy,
});

export default [
  defineKind({
    name: "elasticache-clusters",
    description: "ElastiCache clusters, those in replication groups too",
    list: clusters,
    skip: { CacheClusterStatus: LEAVING },
    id: "CacheClusterId",
    arn: "elasticache:{region}:{account}:cluster:{id}",
    listedArn: "ARN",
    keyElements: ["ReplicationGroupId", "CacheClusterId"],
    more: ({ CacheClusterStatus: it }) => (it === "available" ? {} : { busy: notAvailable(it) }),
    createdAt: "CacheClusterCreateTime",
    createEvents: { CreateCacheCluster: "requestParameters.cacheClusterId" },
    tagging,
    pulumi: {
      "elasticache/cluster:Cluster": {
        id: lowerCase("clusterId"),
        ReplicationGroupId: "replicationGroupId?",
      },
    },
  }),
];

function notAvailable(status = "in an unknown state"): string {
  return `the cluster is ${status}, and takes tag calls only when available`;
}

/** The tag calls also answer "not found" for a cluster that is merely not available. */
async function goneOrBusy(aws: Scope, { id }: Target, error: unknown): Promise<unknown> {
  if (!hasFault(error, "gone")) return error;
  const found = await collect(clusters.pages(aws, { CacheClusterId: id }));
  const cluster = found.find(({ CacheClusterId }) => CacheClusterId === id);
  if (!cluster || LEAVING.includes(cluster.CacheClusterStatus ?? "")) return error;
  return new AwsError("busy", notAvailable(cluster.CacheClusterStatus), error.details);
}
