import type { Context } from "../context";
import { query } from "../protocols/query";
import { many, pairsOf, Refusal, tagList, type Action, type Kind, type Service } from "../service";
import type { Stored } from "../store";
import { tagActions } from "./tag-actions";

export const MARKER_PAGING = { token: "Marker", size: "MaxRecords", min: 20, max: 100 };

/** AWS does not publish which states refuse tags. These are the fake's choice. */
const BUSY_STATES = ["creating", "deleting", "modifying", "renaming", "upgrading"];

const KINDS_BY_ARN_TYPE: Readonly<Record<string, string>> = {
  db: "rds-instances",
  cluster: "rds-clusters",
  snapshot: "rds-snapshots",
  "cluster-snapshot": "rds-snapshots",
  pg: "rds-parameter-groups",
};

const nameOf = (id: string) => id.replace(/^cluster:/, "");

function kind(type: string, notFound: string, invalidState?: string): Kind {
  return {
    arn: ({ region, account, owner = account, cluster, id }) => {
      const ofCluster = type === "snapshot" && (cluster || id.startsWith("cluster:"));
      return `rds:${region}:${owner}:${ofCluster ? "cluster-" : ""}${type}:${nameOf(id)}`;
    },
    gone: (name) => {
      const code = name.includes(":cluster-snapshot:")
        ? "DBClusterSnapshotNotFoundFault"
        : notFound;
      return new Refusal([404, code], `${name} not found.`);
    },
    limits: {
      reserved: /^(aws|rds):/i,
      objection: (key, value) =>
        /^(aws|rds):/i.test(value)
          ? `The value of the tag '${key}' has a reserved prefix`
          : undefined,
    },
    refusesWrite({ id, state = "", owner }) {
      if (owner || (type === "pg" && id.startsWith("default."))) {
        return new Refusal([400, "InvalidParameterValue"], `Tagging ${id} is not allowed`);
      }
      return invalidState && BUSY_STATES.includes(state)
        ? new Refusal([400, invalidState], `${id} is not in an available state`)
        : undefined;
    },
  };
}

/** The list call for one type of ARN, whose entries are `<noun>` elements in `<noun>s`. */
function describe(
  type: string,
  noun: string,
  idMember: string,
  entry: (resource: Stored) => object,
): Action {
  const kindName = KINDS_BY_ARN_TYPE[type] ?? "";
  const keep = (cx: Context, resource: Stored) =>
    resource.type === `rds:${type}` &&
    (!resource.owner || cx.input.IncludeShared === "true") &&
    [undefined, resource.snapshotType ?? "manual"].includes(cx.input.SnapshotType);
  return {
    names: (input) => input[idMember],
    run(cx) {
      if (cx.input.Filters) throw new Error("The fake AWS does not know RDS filters");
      const { items, next } = cx.input[idMember]
        ? { items: [cx.get(kindName, cx.input[idMember])], next: undefined }
        : cx.page(kindName, MARKER_PAGING, (resource) => keep(cx, resource));
      const entries = items.map((resource) => ({
        [idMember]: nameOf(resource.id),
        [`${noun}Arn`]: resource.arn,
        TagList: type === "pg" ? undefined : { Tag: tagList(resource.tags) },
        ...entry(resource),
        ...resource.extra,
      }));
      return { [`${noun}s`]: { [noun]: entries }, Marker: next };
    },
  };
}

function snapshot({
  state = "available",
  snapshotType = "manual",
  owner,
  engine = "postgres",
}: Stored) {
  return { Status: state, SnapshotType: owner ? "shared" : snapshotType, Engine: engine };
}

function parameterGroup({ description }: Stored) {
  return { DBParameterGroupFamily: "postgres16", Description: description };
}

const { read, tag, untag } = tagActions("ResourceName", (cx, arn) => {
  const kindName = KINDS_BY_ARN_TYPE[arn.split(":")[5] ?? ""];
  if (!kindName) throw cx.invalid(`Invalid resource name: ${arn}`);
  return cx.getByArn(kindName, arn);
});

export const rds: Service = {
  name: "rds",
  protocol: query,
  taggingIam: { tag: ["AddTagsToResource"], untag: ["RemoveTagsFromResource"] },
  kinds: {
    "rds-instances": kind("db", "DBInstanceNotFound", "InvalidDBInstanceState"),
    "rds-clusters": kind("cluster", "DBClusterNotFoundFault", "InvalidDBClusterStateFault"),
    "rds-snapshots": kind("snapshot", "DBSnapshotNotFound"),
    "rds-parameter-groups": kind("pg", "DBParameterGroupNotFound"),
  },
  actions: {
    DescribeDBInstances: describe("db", "DBInstance", "DBInstanceIdentifier", (resource) => ({
      DBInstanceStatus: resource.state ?? "available",
      DBClusterIdentifier: resource.cluster ?? many(resource.parent)[0],
      DBName: resource.database,
      MasterUsername: resource.user,
      Engine: resource.engine ?? "postgres",
    })),
    DescribeDBClusters: describe("cluster", "DBCluster", "DBClusterIdentifier", (resource) => ({
      Status: resource.state ?? "available",
      DatabaseName: resource.database,
      MasterUsername: resource.user,
      Engine: resource.engine ?? "aurora-postgresql",
    })),
    DescribeDBSnapshots: describe("snapshot", "DBSnapshot", "DBSnapshotIdentifier", (resource) => ({
      ...snapshot(resource),
      DBInstanceIdentifier: many(resource.parent)[0],
    })),
    DescribeDBClusterSnapshots: describe(
      "cluster-snapshot",
      "DBClusterSnapshot",
      "DBClusterSnapshotIdentifier",
      (resource) => ({
        ...snapshot(resource),
        DBClusterIdentifier: resource.cluster ?? many(resource.parent)[0],
      }),
    ),
    DescribeDBParameterGroups: describe(
      "pg",
      "DBParameterGroup",
      "DBParameterGroupName",
      parameterGroup,
    ),
    ListTagsForResource: read(({ tags }) => ({ TagList: { Tag: tagList(tags) } })),
    AddTagsToResource: tag((input) => pairsOf(input.Tags)),
    RemoveTagsFromResource: untag((input) => many(input.TagKeys)),
  },
};
