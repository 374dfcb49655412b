import { type Call, type FullSeed, MOTO_ACCOUNT, type Seeder } from "./seeder";

const PASSWORD = "not-a-real-Passw0rd";

const readRds: Seeder["read"] = async (call, { arn }) =>
  (await call("rds", "ListTagsForResource", { ResourceName: arn })).TagList;

const readRedshift: Seeder["read"] = async (call, { arn }) =>
  (await call("redshift", "DescribeTags", { ResourceName: arn })).TaggedResources.map(
    ({ Tag }) => Tag,
  );

async function parentOr(call: Call, kind: string, { parent, name, region, url }: FullSeed) {
  return (
    parent ?? (await DATA_SEEDERS[kind].create(call, { kind, name: `of-${name}`, region, url })).id
  );
}

export const DATA_SEEDERS: Record<string, Seeder> = {
  "s3-buckets": {
    async create(call, { name, region, Tags }) {
      const CreateBucketConfiguration =
        region === "us-east-1" ? undefined : { LocationConstraint: region };
      await call("s3", "CreateBucket", { Bucket: name, CreateBucketConfiguration });
      if (Tags) await call("s3", "PutBucketTagging", { Bucket: name, Tagging: { TagSet: Tags } });
      return { id: name, arn: `arn:aws:s3:::${name}` };
    },
    async read(call, { id }) {
      try {
        return (await call("s3", "GetBucketTagging", { Bucket: id })).TagSet;
      } catch (error) {
        if (error.name === "NoSuchTagSet") return [];
        throw error;
      }
    },
  },
  "rds-instances": {
    async create(call, { name, cluster, database, user = "admin", Tags }) {
      const { DBInstance } = await call("rds", "CreateDBInstance", {
        DBInstanceIdentifier: name,
        DBInstanceClass: "db.t3.micro",
        Tags,
        ...(cluster
          ? { DBClusterIdentifier: cluster, Engine: "aurora-postgresql" }
          : {
              Engine: "postgres",
              AllocatedStorage: 20,
              DBName: database,
              MasterUsername: user,
              MasterUserPassword: PASSWORD,
            }),
      });
      return { id: name, arn: DBInstance.DBInstanceArn };
    },
    read: readRds,
  },
  "rds-clusters": {
    async create(call, { name, database, user = "admin", Tags }) {
      const { DBCluster } = await call("rds", "CreateDBCluster", {
        DBClusterIdentifier: name,
        Engine: "aurora-postgresql",
        DatabaseName: database,
        MasterUsername: user,
        MasterUserPassword: PASSWORD,
        Tags,
      });
      return { id: name, arn: DBCluster.DBClusterArn };
    },
    read: readRds,
  },
  "rds-snapshots": {
    async create(call, seed) {
      const { name, cluster, Tags } = seed;
      if (cluster) {
        const { DBClusterSnapshot } = await call("rds", "CreateDBClusterSnapshot", {
          DBClusterSnapshotIdentifier: name,
          DBClusterIdentifier: cluster,
          Tags,
        });
        return { id: `cluster:${name}`, arn: DBClusterSnapshot.DBClusterSnapshotArn };
      }
      const { DBSnapshot } = await call("rds", "CreateDBSnapshot", {
        DBSnapshotIdentifier: name,
        DBInstanceIdentifier: await parentOr(call, "rds-instances", seed),
        Tags,
      });
      return { id: name, arn: DBSnapshot.DBSnapshotArn };
    },
    read: readRds,
  },
  "rds-parameter-groups": {
    async create(call, { name, description = "-", Tags }) {
      const { DBParameterGroup } = await call("rds", "CreateDBParameterGroup", {
        DBParameterGroupName: name,
        DBParameterGroupFamily: "postgres16",
        Description: description,
        Tags,
      });
      return { id: name, arn: DBParameterGroup.DBParameterGroupArn };
    },
    read: readRds,
  },
  "redshift-clusters": {
    async create(call, { name, region, database = "main", user = "admin", Tags }) {
      await call("redshift", "CreateCluster", {
        ClusterIdentifier: name,
        NodeType: "ra3.large",
        DBName: database,
        MasterUsername: user,
        MasterUserPassword: PASSWORD,
        Tags,
      });
      return { id: name, arn: `arn:aws:redshift:${region}:${MOTO_ACCOUNT}:cluster:${name}` };
    },
    read: readRedshift,
  },
  "redshift-snapshots": {
    async create(call, seed) {
      const { name, region, Tags } = seed;
      const ClusterIdentifier = await parentOr(call, "redshift-clusters", seed);
      await call("redshift", "CreateClusterSnapshot", {
        SnapshotIdentifier: name,
        ClusterIdentifier,
        Tags,
      });
      return {
        id: name,
        arn: `arn:aws:redshift:${region}:${MOTO_ACCOUNT}:snapshot:${ClusterIdentifier}/${name}`,
      };
    },
    read: readRedshift,
  },
  elasticsearch: {
    async create(call, { name, Tags }) {
      const { ARN } = (
        await call("elasticsearch-service", "CreateElasticsearchDomain", { DomainName: name })
      ).DomainStatus;
      if (Tags) await call("elasticsearch-service", "AddTags", { ARN, TagList: Tags });
      return { id: name, arn: ARN };
    },
    read: async (call, { arn }) =>
      (await call("elasticsearch-service", "ListTags", { ARN: arn })).TagList,
  },
  "dynamodb-tables": {
    async create(call, { name, Tags }) {
      const { TableDescription } = await call("dynamodb", "CreateTable", {
        TableName: name,
        KeySchema: [{ AttributeName: "id", KeyType: "HASH" }],
        AttributeDefinitions: [{ AttributeName: "id", AttributeType: "S" }],
        BillingMode: "PAY_PER_REQUEST",
        Tags,
      });
      return { id: name, arn: TableDescription.TableArn };
    },
    async read(call, { arn }) {
      const tags = [];
      let NextToken;
      do {
        const page = await call("dynamodb", "ListTagsOfResource", { ResourceArn: arn, NextToken });
        tags.push(...page.Tags);
        NextToken = page.NextToken;
      } while (NextToken);
      return tags;
    },
  },
  "elasticache-clusters": {
    async create(call, { name, Tags }) {
      const { CacheCluster } = await call("elasticache", "CreateCacheCluster", {
        CacheClusterId: name,
        Engine: "memcached",
        CacheNodeType: "cache.t3.micro",
        NumCacheNodes: 1,
        Tags,
      });
      return { id: name, arn: CacheCluster.ARN };
    },
    read: async (call, { arn }) =>
      (await call("elasticache", "ListTagsForResource", { ResourceName: arn })).TagList,
  },
};
