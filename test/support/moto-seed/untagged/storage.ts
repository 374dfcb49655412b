import { subnetIds } from "../ec2";
import { ROLE, by, type Maker } from "./maker";

export const STORAGE: Record<string, Maker> = {
  "efs-file-systems": by(
    "efs",
    "CreateFileSystem",
    ({ name }) => ({ CreationToken: name }),
    "FileSystemId",
  ),
  "efs-access-points": by(
    "efs",
    "CreateAccessPoint",
    async ({ make }) => ({ FileSystemId: await make("efs-file-systems") }),
    "AccessPointId",
  ),
  "fsx-file-systems": by(
    "fsx",
    "CreateFileSystem",
    async ({ call }) => ({
      FileSystemType: "LUSTRE",
      StorageCapacity: 1200,
      SubnetIds: await subnetIds(call),
    }),
    "FileSystem.FileSystemId",
  ),
  "fsx-backups": by(
    "fsx",
    "CreateBackup",
    async ({ make }) => ({ FileSystemId: await make("fsx-file-systems") }),
    "Backup.BackupId",
  ),
  "backup-vaults": by("backup", "CreateBackupVault", ({ name }) => ({ BackupVaultName: name })),
  "backup-plans": by(
    "backup",
    "CreateBackupPlan",
    ({ name }) => ({
      BackupPlan: {
        BackupPlanName: name,
        Rules: [{ RuleName: "daily", TargetBackupVaultName: "any" }],
      },
    }),
    "BackupPlanId",
  ),
  "s3-vector-buckets": by("s3vectors", "CreateVectorBucket", ({ name }) => ({
    vectorBucketName: name,
  })),
  "rds-cluster-parameter-groups": by("rds", "CreateDBClusterParameterGroup", ({ name }) => ({
    DBClusterParameterGroupName: name,
    DBParameterGroupFamily: "aurora-mysql8.0",
    Description: "-",
  })),
  "rds-subnet-groups": by("rds", "CreateDBSubnetGroup", async ({ call, name }) => ({
    DBSubnetGroupName: name,
    DBSubnetGroupDescription: "-",
    SubnetIds: await subnetIds(call),
  })),
  "rds-proxies": by("rds", "CreateDBProxy", async ({ call, name }) => ({
    DBProxyName: name,
    EngineFamily: "MYSQL",
    RoleArn: ROLE,
    Auth: [{ AuthScheme: "SECRETS" }],
    VpcSubnetIds: await subnetIds(call),
  })),
  "dax-clusters": by("dax", "CreateCluster", ({ name }) => ({
    ClusterName: name,
    NodeType: "dax.t3.small",
    ReplicationFactor: 1,
    IamRoleArn: ROLE,
  })),
  "elasticache-replication-groups": by("elasticache", "CreateReplicationGroup", ({ name }) => ({
    ReplicationGroupId: name,
    ReplicationGroupDescription: "-",
    Engine: "redis",
    CacheNodeType: "cache.t3.micro",
    NumCacheClusters: 1,
  })),
  "elasticache-snapshots": by("elasticache", "CreateSnapshot", async ({ make, name }) => ({
    SnapshotName: name,
    CacheClusterId: await make("elasticache-clusters"),
  })),
  "memorydb-clusters": by("memorydb", "CreateCluster", ({ name }) => ({
    ClusterName: name,
    NodeType: "db.t4g.small",
    ACLName: "open-access",
  })),
  "dsql-clusters": by("dsql", "CreateCluster", () => ({}), "identifier"),
  async "timestream-tables"({ call, name }) {
    await call("timestream-write", "CreateDatabase", { DatabaseName: name });
    await call("timestream-write", "CreateTable", { DatabaseName: name, TableName: name });
    return name;
  },
  "timestream-influxdb-instances": by(
    "timestream-influxdb",
    "CreateDbInstance",
    async ({ call, name }) => ({
      name,
      password: "notARealPassw0rd",
      dbInstanceType: "db.influx.medium",
      allocatedStorage: 20,
      vpcSubnetIds: await subnetIds(call),
      vpcSecurityGroupIds: ["sg-12345678"],
    }),
    "id",
  ),
};
