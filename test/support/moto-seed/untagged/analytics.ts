import { subnetIds } from "../ec2";
import { ROLE, by, type Maker } from "./maker";

export const ANALYTICS: Record<string, Maker> = {
  "opensearch-ingestion-pipelines": by("osis", "CreatePipeline", ({ name }) => ({
    PipelineName: name,
    MinUnits: 1,
    MaxUnits: 1,
    PipelineConfigurationBody:
      'version: "2"\nlogs:\n  source:\n    http: {}\n  sink:\n    - stdout: {}\n',
  })),
  "firehose-streams": by("firehose", "CreateDeliveryStream", ({ name }) => ({
    DeliveryStreamName: name,
    ExtendedS3DestinationConfiguration: { RoleARN: ROLE, BucketARN: "arn:aws:s3:::example" },
  })),
  "msk-clusters": by("kafka", "CreateClusterV2", async ({ call, name }) => ({
    ClusterName: name,
    Serverless: { VpcConfigs: [{ SubnetIds: await subnetIds(call) }] },
  })),
  "emr-clusters": by(
    "emr",
    "RunJobFlow",
    ({ name }) => ({
      Name: name,
      ReleaseLabel: "emr-7.0.0",
      JobFlowRole: "any",
      ServiceRole: "any",
      Instances: { KeepJobFlowAliveWhenNoSteps: true },
    }),
    "JobFlowId",
  ),
  "glue-jobs": by("glue", "CreateJob", ({ name }) => ({
    Name: name,
    Role: ROLE,
    Command: { Name: "glueetl" },
  })),
  "glue-crawlers": by("glue", "CreateCrawler", ({ name }) => ({
    Name: name,
    Role: ROLE,
    Targets: {},
  })),
  "glue-databases": by("glue", "CreateDatabase", ({ name }) => ({ DatabaseInput: { Name: name } })),
  "athena-workgroups": by("athena", "CreateWorkGroup", ({ name }) => ({ Name: name })),
};
