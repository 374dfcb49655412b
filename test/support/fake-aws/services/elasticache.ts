import { query } from "../protocols/query";
import { many, pairsOf, Refusal, tagList, type Service } from "../service";
import type { Stored } from "../store";
import { MARKER_PAGING } from "./rds";
import { tagActions } from "./tag-actions";

const KIND = "elasticache-clusters";

/** A cluster that is not available refuses reads too, and calls itself not found. */
function unavailable({ id, state = "available" }: Stored) {
  if (state === "available") return undefined;
  return new Refusal(
    [404, "CacheClusterNotFound"],
    `${id} is either not present or not available.`,
  );
}

const { read, tag, untag } = tagActions("ResourceName", (cx, arn) => cx.getByArn(KIND, arn));

export const elasticache: Service = {
  name: "elasticache",
  protocol: query,
  errors: { tooManyTags: [400, "TagQuotaPerResourceExceeded"] },
  taggingIam: { tag: ["AddTagsToResource"], untag: ["RemoveTagsFromResource"] },
  kinds: {
    [KIND]: {
      arn: ({ region, account, id }) => `elasticache:${region}:${account}:cluster:${id}`,
      gone: (name) => new Refusal([404, "CacheClusterNotFound"], `CacheCluster not found: ${name}`),
      refusesWrite: unavailable,
    },
  },
  actions: {
    DescribeCacheClusters: {
      names: (input) => input.CacheClusterId,
      run(cx) {
        const { items, next } = cx.input.CacheClusterId
          ? { items: [cx.get(KIND, cx.input.CacheClusterId)], next: undefined }
          : cx.page(KIND, MARKER_PAGING);
        const CacheCluster = items.map((cluster) => ({
          CacheClusterId: cluster.id,
          ARN: cluster.arn,
          CacheClusterStatus: cluster.state ?? "available",
          Engine: cluster.engine ?? "redis",
          ReplicationGroupId: cluster.cluster,
          ...cluster.extra,
        }));
        return { CacheClusters: { CacheCluster }, Marker: next };
      },
    },
    ListTagsForResource: read((cluster) => {
      const refusal = unavailable(cluster);
      if (refusal) throw refusal;
      return { TagList: { Tag: tagList(cluster.tags) } };
    }),
    AddTagsToResource: tag((input) => pairsOf(input.Tags)),
    RemoveTagsFromResource: untag((input) => many(input.TagKeys)),
  },
};
