import type * as Sdk from "@aws-sdk/client-backup";
import { parseArn } from "../resources";
import { ARN, defineKind, defineService, KEYS, MAP, PARENT } from "./machinery/declare";

const backup = defineService({
  names: ["backup"],
  load: () => require("@aws-sdk/client-backup") as typeof Sdk,
  final: /^LimitExceededException:/,
});

const tagging = backup.tagging({
  read: ["ListTags", { ResourceArn: ARN }, "Tags", "NextToken"],
  tag: ["TagResource", { ResourceArn: ARN, Tags: MAP }],
  untag: ["UntagResource", { ResourceArn: ARN, TagKeyList: KEYS }],
});

const BACKED_UP = [
  "dsql-clusters",
  "dynamodb-tables",
  "ebs-volumes",
  "ec2-instances",
  "efs-file-systems",
  "eks-clusters",
  "fsx-file-systems",
  "rds-clusters",
  "rds-instances",
  "s3-buckets",
  "timestream-tables",
];

const backupVaults = defineKind({
  name: "backup-vaults",
  description: "Backup vaults",
  list: backup.list("ListBackupVaults", { MaxResults: 1000 }, "BackupVaultList", "NextToken"),
  id: "BackupVaultName",
  arn: "backup:{region}:{account}:backup-vault:{id+}",
  listedArn: "BackupVaultArn",
  keyElements: ["BackupVaultName"],
  managedBy: (vault) => vault.BackupVaultName?.startsWith("aws/efs/") && "EFS",
  createdAt: "CreationDate",
  tagging,
  pulumi: {
    "backup/vault:Vault": { id: "name" },
    "backup/logicallyAirGappedVault:LogicallyAirGappedVault": { id: "name" },
  },
});

export default [
  backupVaults,
  defineKind({
    name: "backup-plans",
    description: "Backup plans",
    list: backup.list("ListBackupPlans", { MaxResults: 1000 }, "BackupPlansList", "NextToken"),
    id: "BackupPlanId",
    arn: "backup:{region}:{account}:backup-plan:{id+}",
    listedArn: "BackupPlanArn",
    keyElements: ["BackupPlanName"],
    managedBy: (plan) => plan.BackupPlanId?.startsWith("aws/efs/") && "EFS",
    tagging,
    pulumi: { "backup/plan:Plan": { BackupPlanName: "name" } },
  }),
  defineKind({
    name: "backup-recovery-points",
    description: "Recovery points that are not snapshots or images of another kind",
    list: backup.list(
      "ListRecoveryPointsByBackupVault",
      { BackupVaultName: PARENT, MaxResults: 1000 },
      "RecoveryPoints",
      "NextToken",
    ),
    per: backupVaults,
    skip: { Status: ["DELETING", "EXPIRED"] },
    keep: (point) => parseArn(point.RecoveryPointArn ?? "").resource.startsWith("recovery-point:"),
    arn: "backup:{region}:{account}:recovery-point:{name}",
    listedArn: "RecoveryPointArn",
    keyElements: ["ResourceName", "BackupVaultName"],
    createdAt: "CreationDate",
    parents: Object.fromEntries(BACKED_UP.map((kind) => [kind, "ResourceArn" as const])),
    tagging,
  }),
];
