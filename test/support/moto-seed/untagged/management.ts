import { subnetIds } from "../ec2";
import { by, type Maker } from "./maker";

function policy(statement: object) {
  return JSON.stringify({ Version: "2012-10-17", Statement: [{ Effect: "Allow", ...statement }] });
}

export const MANAGEMENT: Record<string, Maker> = {
  "kms-keys": by("kms", "CreateKey", () => ({}), "KeyMetadata.KeyId"),
  secrets: by("secrets-manager", "CreateSecret", ({ name }) => ({ Name: name, SecretString: "-" })),
  "acm-certificates": by(
    "acm",
    "RequestCertificate",
    ({ name }) => ({ DomainName: `${name}.example.com` }),
    "CertificateArn",
  ),
  "private-certificate-authorities": by(
    "acm-pca",
    "CreateCertificateAuthority",
    ({ name }) => ({
      CertificateAuthorityType: "ROOT",
      CertificateAuthorityConfiguration: {
        KeyAlgorithm: "RSA_2048",
        SigningAlgorithm: "SHA256WITHRSA",
        Subject: { CommonName: name },
      },
    }),
    "CertificateAuthorityArn",
  ),
  "cloudhsm-clusters": by(
    "cloudhsm-v2",
    "CreateCluster",
    async ({ call }) => ({ HsmType: "hsm1.medium", SubnetIds: await subnetIds(call) }),
    "Cluster.ClusterId",
  ),
  async directories({ call, name }) {
    const { Subnets } = await call("ec2", "DescribeSubnets");
    const VpcSettings = { VpcId: Subnets[0].VpcId, SubnetIds: await subnetIds(call) };
    const input = {
      Name: `${name}.example.com`,
      Password: "not-a-real-Passw0rd",
      Size: "Small",
      VpcSettings,
    };
    return (await call("directory-service", "CreateDirectory", input)).DirectoryId;
  },
  "iam-roles": by("iam", "CreateRole", ({ name }) => ({
    RoleName: name,
    AssumeRolePolicyDocument: policy({
      Action: "sts:AssumeRole",
      Principal: { Service: "codepipeline.amazonaws.com" },
    }),
  })),
  "iam-users": by("iam", "CreateUser", ({ name }) => ({ UserName: name })),
  "iam-policies": by("iam", "CreatePolicy", ({ name }) => ({
    PolicyName: name,
    PolicyDocument: policy({ Action: "s3:ListBucket", Resource: "*" }),
  })),
  "cloudwatch-alarms": by("cloudwatch", "PutMetricAlarm", ({ name }) => ({
    AlarmName: name,
    Namespace: "example",
    MetricName: "errors",
    Statistic: "Sum",
    Period: 60,
    EvaluationPeriods: 1,
    Threshold: 1,
    ComparisonOperator: "GreaterThanThreshold",
  })),
  "prometheus-workspaces": by(
    "amp",
    "CreateWorkspace",
    ({ name }) => ({ alias: name }),
    "workspaceId",
  ),
  "cloudtrail-trails": by("cloudtrail", "CreateTrail", async ({ make, name }) => ({
    Name: name,
    S3BucketName: await make("s3-buckets"),
  })),
  "config-rules": by("config-service", "PutConfigRule", ({ name }) => ({
    ConfigRule: {
      ConfigRuleName: name,
      Source: { Owner: "AWS", SourceIdentifier: "S3_BUCKET_VERSIONING_ENABLED" },
    },
  })),
  "ssm-parameters": by("ssm", "PutParameter", ({ name }) => ({
    Name: name,
    Type: "String",
    Value: "-",
  })),
  "ssm-documents": by("ssm", "CreateDocument", ({ name }) => ({
    Name: name,
    DocumentType: "Command",
    DocumentFormat: "JSON",
    Content: JSON.stringify({
      schemaVersion: "2.2",
      mainSteps: [{ action: "aws:runShellScript", name: "run" }],
    }),
  })),
};
