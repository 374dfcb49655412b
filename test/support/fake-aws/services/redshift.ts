import type { Context } from "../context";
import { query } from "../protocols/query";
import { many, pairsOf, Refusal, tagList, type Action, type Service } from "../service";
import type { Stored } from "../store";
import { MARKER_PAGING } from "./rds";
import { tagActions } from "./tag-actions";

const limits = { keyLength: 127, valueLength: 255 };
const gone = (name: string) => new Refusal([404, "ResourceNotFoundFault"], `${name} not found`);
const clusterOf = ({ parent, cluster }: Pick<Stored, "parent" | "cluster">) =>
  many(parent)[0] ?? cluster ?? "deleted-cluster";

function describe(
  kind: string,
  noun: string,
  notFound: string,
  entry: (resource: Stored) => object,
): Action {
  const idMember = `${noun}Identifier`;
  const named = (cx: Context, id: string) => {
    const resource = cx.find(kind, id);
    if (!resource) throw new Refusal([404, notFound], `${noun} ${id} not found.`);
    return { items: [resource], next: undefined };
  };
  return {
    names: (input) => input[idMember],
    run(cx) {
      const { items, next } = cx.input[idMember]
        ? named(cx, cx.input[idMember])
        : cx.page(kind, MARKER_PAGING, ({ owner = cx.account }) =>
            [undefined, owner].includes(cx.input.OwnerAccount),
          );
      const entries = items.map((resource) => ({
        [idMember]: resource.id,
        DBName: resource.database,
        MasterUsername: resource.user,
        Tags: { Tag: tagList(resource.tags) },
        ...entry(resource),
        ...resource.extra,
      }));
      return { [`${noun}s`]: { [noun]: entries }, Marker: next };
    },
  };
}

const { read, tag, untag } = tagActions("ResourceName", (cx, arn) =>
  cx.getByArn(arn.includes(":snapshot:") ? "redshift-snapshots" : "redshift-clusters", arn),
);

export const redshift: Service = {
  name: "redshift",
  protocol: query,
  errors: { badTag: [400, "InvalidTagFault"], tooManyTags: [400, "TagLimitExceededFault"] },
  taggingIam: { tag: ["CreateTags"], untag: ["DeleteTags"] },
  kinds: {
    "redshift-clusters": {
      arn: ({ region, account, id }) => `redshift:${region}:${account}:cluster:${id}`,
      limits,
      gone,
      refusesWrite: ({ state = "available" }) =>
        state === "available"
          ? undefined
          : new Refusal([400, "InvalidClusterState"], "The cluster is not in the available state"),
    },
    "redshift-snapshots": {
      arn: (snapshot) =>
        `redshift:${snapshot.region}:${snapshot.owner ?? snapshot.account}:snapshot:${clusterOf(snapshot)}/${snapshot.id}`,
      limits,
      gone,
      refusesWrite: ({ owner, arn }) => (owner ? gone(arn) : undefined),
    },
  },
  actions: {
    DescribeClusters: describe("redshift-clusters", "Cluster", "ClusterNotFound", (cluster) => ({
      ClusterStatus: cluster.state ?? "available",
      ClusterNamespaceArn: cluster.arn.replace(/:cluster:.*/, ":namespace:0f0f0f0f"),
    })),
    DescribeClusterSnapshots: describe(
      "redshift-snapshots",
      "Snapshot",
      "ClusterSnapshotNotFound",
      (snapshot) => ({
        SnapshotArn: snapshot.arn,
        ClusterIdentifier: clusterOf(snapshot),
        Status: snapshot.state ?? "available",
        SnapshotType: snapshot.snapshotType ?? "manual",
        OwnerAccount: snapshot.owner ?? snapshot.account,
      }),
    ),
    DescribeTags: read(({ arn, type, tags }) => ({
      TaggedResources: {
        TaggedResource: tagList(tags).map((Tag) => ({
          Tag,
          ResourceName: arn,
          ResourceType: type.replace("redshift:", ""),
        })),
      },
    })),
    CreateTags: tag((input) => pairsOf(input.Tags)),
    DeleteTags: untag((input) => many(input.TagKeys)),
  },
};
