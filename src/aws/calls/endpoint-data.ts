// Written by scripts/write-endpoints.ts from AWS's endpoint data in botocore 1.45.8, and
// CloudFormation's regional lists of types. Do not edit.

export const KNOWN_REGIONS =
  "af-south-1 ap-east-1 ap-east-2 ap-northeast-1 ap-northeast-2 ap-northeast-3 ap-south-1 ap-south-2 ap-southeast-1 ap-southeast-2 ap-southeast-3 ap-southeast-4 ap-southeast-5 ap-southeast-6 ap-southeast-7 ca-central-1 ca-west-1 eu-central-1 eu-central-2 eu-north-1 eu-south-1 eu-south-2 eu-west-1 eu-west-2 eu-west-3 il-central-1 me-central-1 me-south-1 mx-central-1 sa-east-1 sa-west-1 us-east-1 us-east-2 us-west-1 us-west-2 cn-north-1 cn-northwest-1 us-gov-east-1 us-gov-west-1 eusc-de-east-1";

/** By `Service.endpointId`: the known regions in which the data lists no endpoint. */
export const REGIONS_WITHOUT: Readonly<Record<string, string>> = {
  ACM: "",
  ACM_PCA: "",
  AMP: "sa-west-1 cn-north-1 cn-northwest-1",
  AMPLIFY:
    "af-south-1 ap-east-2 ap-south-2 ap-southeast-3 ap-southeast-4 ap-southeast-5 ap-southeast-6 ap-southeast-7 ca-west-1 eu-central-2 eu-south-2 il-central-1 me-central-1 mx-central-1 sa-west-1 cn-north-1 cn-northwest-1 us-gov-east-1 us-gov-west-1 eusc-de-east-1",
  APIGATEWAYV2: "",
  API_GATEWAY: "",
  APPRUNNER:
    "af-south-1 ap-east-1 ap-east-2 ap-northeast-2 ap-northeast-3 ap-south-2 ap-southeast-3 ap-southeast-4 ap-southeast-5 ap-southeast-6 ap-southeast-7 ca-central-1 ca-west-1 eu-central-2 eu-north-1 eu-south-1 eu-south-2 il-central-1 me-central-1 me-south-1 mx-central-1 sa-east-1 sa-west-1 us-west-1 cn-north-1 cn-northwest-1 us-gov-east-1 us-gov-west-1 eusc-de-east-1",
  APPSTREAM:
    "af-south-1 ap-east-1 ap-east-2 ap-south-2 ap-southeast-3 ap-southeast-4 ap-southeast-6 ap-southeast-7 eu-north-1 me-central-1 me-south-1 mx-central-1 sa-west-1 us-west-1 cn-north-1 cn-northwest-1 eusc-de-east-1",
  APPSYNC:
    "ap-east-2 ap-southeast-6 mx-central-1 sa-west-1 us-gov-east-1 us-gov-west-1 eusc-de-east-1",
  ATHENA: "sa-west-1",
  AUTO_SCALING: "",
  BACKUP: "",
  BATCH: "",
  BEDROCK: "ap-east-1 sa-west-1 cn-north-1 cn-northwest-1",
  BEDROCK_AGENT:
    "af-south-1 ap-east-1 ap-east-2 ap-southeast-3 ap-southeast-4 ap-southeast-5 ap-southeast-6 ap-southeast-7 ca-west-1 il-central-1 me-central-1 me-south-1 mx-central-1 sa-west-1 us-west-1 cn-north-1 cn-northwest-1",
  BEDROCK_AGENTCORE_CONTROL:
    "af-south-1 ap-east-1 ap-east-2 ap-northeast-3 ap-southeast-3 ap-southeast-4 ap-southeast-6 ca-west-1 eu-central-2 il-central-1 me-central-1 me-south-1 mx-central-1 sa-west-1 us-gov-east-1",
  CLOUDFORMATION: "",
  CLOUDFRONT: "us-gov-east-1 us-gov-west-1 eusc-de-east-1",
  CLOUDHSM_V2: "ap-east-2 ap-southeast-4 sa-west-1 cn-north-1 cn-northwest-1 eusc-de-east-1",
  CLOUDTRAIL: "",
  CLOUDWATCH: "",
  CLOUDWATCH_LOGS: "",
  CODEARTIFACT:
    "af-south-1 ap-east-1 ap-east-2 ap-northeast-2 ap-northeast-3 ap-south-2 ap-southeast-3 ap-southeast-4 ap-southeast-5 ap-southeast-6 ap-southeast-7 ca-central-1 ca-west-1 eu-central-2 eu-south-2 il-central-1 me-central-1 me-south-1 mx-central-1 sa-east-1 sa-west-1 us-west-1 cn-north-1 cn-northwest-1 us-gov-east-1 us-gov-west-1 eusc-de-east-1",
  CODEBUILD: "ap-east-2 ca-west-1 mx-central-1 sa-west-1",
  CODEPIPELINE: "ap-east-2 ap-southeast-7 ca-west-1 mx-central-1 sa-west-1",
  COGNITO_IDENTITY_PROVIDER: "sa-west-1 cn-north-1 cn-northwest-1",
  CONFIG_SERVICE: "",
  CONNECT:
    "ap-east-1 ap-east-2 ap-northeast-3 ap-south-1 ap-south-2 ap-southeast-3 ap-southeast-4 ap-southeast-5 ap-southeast-6 ap-southeast-7 ca-west-1 eu-central-2 eu-north-1 eu-south-1 eu-south-2 eu-west-1 eu-west-3 il-central-1 me-central-1 me-south-1 mx-central-1 sa-east-1 sa-west-1 us-east-2 us-west-1 cn-north-1 cn-northwest-1 us-gov-east-1 eusc-de-east-1",
  DATABASE_MIGRATION_SERVICE: "",
  DATASYNC: "",
  DAX: "me-central-1 me-south-1 sa-west-1 eusc-de-east-1",
  DIRECTORY_SERVICE: "ap-east-2 ap-southeast-6 sa-west-1",
  DIRECT_CONNECT: "",
  DLM: "",
  DOCDB_ELASTIC:
    "af-south-1 ap-east-2 ap-northeast-3 ap-south-2 ap-southeast-3 ap-southeast-4 ap-southeast-5 ap-southeast-6 ap-southeast-7 ca-west-1 eu-central-2 eu-north-1 eu-south-2 il-central-1 me-central-1 me-south-1 mx-central-1 sa-west-1 us-west-1 cn-north-1 cn-northwest-1 us-gov-east-1 us-gov-west-1",
  DSQL: "af-south-1 ap-east-2 ap-south-2 ap-southeast-3 ap-southeast-5 ap-southeast-6 ap-southeast-7 eu-central-2 eu-south-1 il-central-1 me-central-1 me-south-1 mx-central-1 sa-west-1 us-west-1 cn-north-1 cn-northwest-1 us-gov-east-1 us-gov-west-1",
  DYNAMODB: "",
  EC2: "",
  ECR: "",
  ECS: "",
  EFS: "",
  EKS: "",
  ELASTICACHE: "",
  ELASTICSEARCH_SERVICE: "",
  ELASTIC_BEANSTALK: "ap-east-2 mx-central-1 sa-west-1 eusc-de-east-1",
  ELASTIC_LOAD_BALANCING: "",
  ELASTIC_LOAD_BALANCING_V2: "",
  EMR: "",
  EMR_SERVERLESS: "sa-west-1",
  EVENTBRIDGE: "",
  FIREHOSE: "sa-west-1",
  FSX: "sa-west-1",
  GLACIER:
    "ap-east-2 ap-south-2 ap-southeast-4 ap-southeast-5 ap-southeast-6 ap-southeast-7 ca-west-1 eu-central-2 eu-south-2 il-central-1 me-central-1 mx-central-1 sa-west-1 eusc-de-east-1",
  GLOBAL_ACCELERATOR: "cn-north-1 cn-northwest-1 us-gov-east-1 us-gov-west-1 eusc-de-east-1",
  GLUE: "sa-west-1",
  GRAFANA:
    "af-south-1 ap-east-1 ap-east-2 ap-northeast-3 ap-south-1 ap-south-2 ap-southeast-3 ap-southeast-4 ap-southeast-5 ap-southeast-6 ap-southeast-7 ca-central-1 ca-west-1 eu-central-2 eu-north-1 eu-south-1 eu-south-2 eu-west-3 il-central-1 me-central-1 me-south-1 mx-central-1 sa-east-1 sa-west-1 us-west-1 cn-north-1 cn-northwest-1 eusc-de-east-1",
  GUARDDUTY: "sa-west-1",
  IAM: "eusc-de-east-1",
  KAFKA: "sa-west-1",
  KAFKACONNECT: "sa-west-1",
  KENDRA:
    "af-south-1 ap-east-1 ap-east-2 ap-northeast-2 ap-northeast-3 ap-south-2 ap-southeast-3 ap-southeast-4 ap-southeast-5 ap-southeast-6 ap-southeast-7 ca-west-1 eu-central-1 eu-central-2 eu-north-1 eu-south-1 eu-south-2 eu-west-3 il-central-1 me-central-1 me-south-1 mx-central-1 sa-east-1 sa-west-1 us-west-1 cn-north-1 cn-northwest-1 us-gov-east-1 eusc-de-east-1",
  KEYSPACES: "sa-west-1 eusc-de-east-1",
  KINESIS: "",
  KINESIS_ANALYTICS_V2: "sa-west-1",
  KINESIS_VIDEO:
    "ap-east-2 ap-northeast-3 ap-south-2 ap-southeast-3 ap-southeast-4 ap-southeast-6 ap-southeast-7 ca-west-1 eu-central-2 eu-north-1 eu-south-1 me-central-1 mx-central-1 sa-west-1 us-west-1 cn-northwest-1 eusc-de-east-1",
  KMS: "",
  LAMBDA: "",
  LIGHTSAIL:
    "af-south-1 ap-east-2 ap-northeast-3 ap-south-2 ap-southeast-4 ap-southeast-6 ap-southeast-7 ca-west-1 eu-central-2 eu-south-1 il-central-1 me-central-1 me-south-1 mx-central-1 sa-west-1 us-west-1 cn-north-1 cn-northwest-1 us-gov-east-1 us-gov-west-1 eusc-de-east-1",
  MEDIALIVE:
    "af-south-1 ap-east-1 ap-east-2 ap-southeast-3 ap-southeast-6 ap-southeast-7 ca-west-1 eu-central-2 eu-south-1 eu-south-2 il-central-1 me-south-1 mx-central-1 sa-west-1 us-west-1 cn-north-1 cn-northwest-1 us-gov-east-1 us-gov-west-1 eusc-de-east-1",
  MEMORYDB:
    "af-south-1 ap-east-2 ap-northeast-3 ap-south-2 ap-southeast-3 ap-southeast-4 ap-southeast-5 ap-southeast-6 ap-southeast-7 ca-west-1 eu-central-2 il-central-1 me-central-1 me-south-1 mx-central-1 sa-west-1 eusc-de-east-1",
  MQ: "sa-west-1",
  MWAA: "ap-east-2 ap-southeast-6 sa-west-1 eusc-de-east-1",
  NETWORK_FIREWALL: "sa-west-1",
  OPENSEARCHSERVERLESS:
    "ap-east-2 ap-southeast-3 ap-southeast-4 ap-southeast-5 ap-southeast-6 ap-southeast-7 ca-west-1 il-central-1 me-central-1 me-south-1 mx-central-1 sa-west-1 cn-north-1 cn-northwest-1 eusc-de-east-1",
  ORGANIZATIONS: "eusc-de-east-1",
  OSIS: "af-south-1 ap-east-1 ap-east-2 ap-northeast-3 ap-south-2 ap-southeast-3 ap-southeast-4 ap-southeast-5 ap-southeast-6 ap-southeast-7 ca-west-1 eu-central-2 eu-south-1 il-central-1 me-central-1 me-south-1 mx-central-1 sa-west-1 cn-north-1 cn-northwest-1 eusc-de-east-1",
  PIPES:
    "ap-east-2 ap-southeast-4 ap-southeast-5 ap-southeast-6 ap-southeast-7 ca-west-1 il-central-1 mx-central-1 sa-west-1 us-gov-east-1 us-gov-west-1 eusc-de-east-1",
  RDS: "",
  REDSHIFT: "",
  REDSHIFT_SERVERLESS: "me-south-1",
  RESOURCE_GROUPS_TAGGING_API: "",
  ROUTE53RESOLVER: "",
  ROUTE_53: "eusc-de-east-1",
  S3: "",
  S3TABLES: "me-south-1 sa-west-1",
  S3VECTORS: "il-central-1 me-central-1 me-south-1 sa-west-1",
  S3_CONTROL: "sa-west-1",
  SAGEMAKER: "sa-west-1",
  SCHEDULER: "",
  SECRETS_MANAGER: "",
  SERVICEDISCOVERY: "",
  SESV2: "ap-east-1 sa-west-1 cn-north-1 cn-northwest-1",
  SFN: "",
  SNS: "",
  SQS: "",
  SSM: "",
  STORAGE_GATEWAY: "",
  STS: "",
  SYNTHETICS: "",
  TIMESTREAM_INFLUXDB:
    "ap-east-2 ap-southeast-5 ap-southeast-6 ca-west-1 me-south-1 sa-west-1 us-west-1 us-gov-east-1 us-gov-west-1",
  TIMESTREAM_WRITE:
    "af-south-1 ap-east-1 ap-east-2 ap-northeast-2 ap-northeast-3 ap-south-2 ap-southeast-1 ap-southeast-3 ap-southeast-4 ap-southeast-5 ap-southeast-6 ap-southeast-7 ca-central-1 ca-west-1 eu-central-2 eu-north-1 eu-south-1 eu-south-2 eu-west-2 eu-west-3 il-central-1 me-central-1 me-south-1 mx-central-1 sa-east-1 sa-west-1 us-west-1 cn-north-1 cn-northwest-1 us-gov-east-1 eusc-de-east-1",
  TRANSFER: "sa-west-1",
  VPC_LATTICE:
    "ap-east-2 ap-southeast-6 ap-southeast-7 il-central-1 sa-west-1 cn-north-1 cn-northwest-1 us-gov-east-1 us-gov-west-1 eusc-de-east-1",
  WAFV2: "sa-west-1",
  WORKSPACES:
    "ap-east-1 ap-east-2 ap-northeast-3 ap-south-2 ap-southeast-3 ap-southeast-4 ap-southeast-6 ap-southeast-7 ca-west-1 eu-central-2 eu-north-1 eu-south-1 eu-south-2 me-central-1 me-south-1 mx-central-1 sa-west-1 us-west-1 cn-north-1 eusc-de-east-1",
};
