import { parseArn } from "../../resources";
import { distinct } from "../../words";
import type { Names } from "./link";
import { ownArn, ownNames, parsed } from "./names";

/**
 * Each kind's resource types in CloudFormation, without `AWS::`. A member's name alone proves
 * nothing, as a table and a function can have the same one.
 *
 * Snapshots, tasks and jobs are not members. An API's stage is, but by a name that omits the API.
 */
export const STACK_TYPES: Readonly<Record<string, string>> = {
  "acm-certificates": "CertificateManager::Certificate",
  "amplify-apps": "Amplify::App",
  "apigateway-rest-apis": "ApiGateway::RestApi",
  "apigateway-v2-apis": "ApiGatewayV2::Api",
  "apprunner-services": "AppRunner::Service",
  "appstream-fleets": "AppStream::Fleet",
  "appsync-apis": "AppSync::GraphQLApi AppSync::Api",
  "athena-workgroups": "Athena::WorkGroup",
  "autoscaling-groups": "AutoScaling::AutoScalingGroup",
  "backup-plans": "Backup::BackupPlan",
  "backup-vaults": "Backup::BackupVault Backup::LogicallyAirGappedBackupVault",
  "batch-compute-environments": "Batch::ComputeEnvironment",
  "batch-job-queues": "Batch::JobQueue",
  "bedrock-agent-runtimes": "BedrockAgentCore::Runtime",
  "bedrock-agents": "Bedrock::Agent",
  "bedrock-guardrails": "Bedrock::Guardrail",
  "bedrock-inference-profiles": "Bedrock::ApplicationInferenceProfile",
  "bedrock-knowledge-bases": "Bedrock::KnowledgeBase",
  "classic-load-balancers": "ElasticLoadBalancing::LoadBalancer",
  "client-vpn-endpoints": "EC2::ClientVpnEndpoint",
  "cloud-map-namespaces":
    "ServiceDiscovery::HttpNamespace ServiceDiscovery::PrivateDnsNamespace ServiceDiscovery::PublicDnsNamespace",
  "cloudfront-distributions": "CloudFront::Distribution",
  "cloudhsm-clusters": "CloudHSM::Cluster",
  "cloudtrail-trails": "CloudTrail::Trail",
  "cloudwatch-alarms": "CloudWatch::Alarm CloudWatch::CompositeAlarm",
  "cloudwatch-groups": "Logs::LogGroup",
  "cloudwatch-metric-streams": "CloudWatch::MetricStream",
  "codeartifact-repositories": "CodeArtifact::Repository",
  "codebuild-projects": "CodeBuild::Project",
  "codepipeline-pipelines": "CodePipeline::Pipeline",
  "cognito-user-pools": "Cognito::UserPool",
  "config-rules": "Config::ConfigRule",
  "connect-instances": "Connect::Instance",
  "customer-gateways": "EC2::CustomerGateway",
  "datasync-tasks": "DataSync::Task",
  "dax-clusters": "DAX::Cluster",
  "direct-connect-connections": "DirectConnect::Connection",
  "direct-connect-interfaces":
    "DirectConnect::PrivateVirtualInterface DirectConnect::PublicVirtualInterface DirectConnect::TransitVirtualInterface",
  directories: "DirectoryService::MicrosoftAD DirectoryService::SimpleAD",
  "dms-replication-instances": "DMS::ReplicationInstance",
  "dms-replication-tasks": "DMS::ReplicationTask",
  "documentdb-elastic-clusters": "DocDBElastic::Cluster",
  "dsql-clusters": "DSQL::Cluster",
  "dynamodb-tables": "DynamoDB::Table DynamoDB::GlobalTable",
  "ebs-volumes": "EC2::Volume",
  "ec2-capacity-reservations": "EC2::CapacityReservation",
  "ec2-dedicated-hosts": "EC2::Host",
  "ec2-instances": "EC2::Instance",
  "ec2-key-pairs": "EC2::KeyPair",
  "ec2-launch-templates": "EC2::LaunchTemplate",
  "ecr-repositories": "ECR::Repository",
  "ecs-clusters": "ECS::Cluster",
  "ecs-services": "ECS::Service",
  "ecs-task-definitions": "ECS::TaskDefinition",
  "efs-access-points": "EFS::AccessPoint",
  "efs-file-systems": "EFS::FileSystem",
  "eks-clusters": "EKS::Cluster",
  "eks-fargate-profiles": "EKS::FargateProfile",
  "eks-node-groups": "EKS::Nodegroup",
  "elastic-ips": "EC2::EIP",
  "elasticache-clusters": "ElastiCache::CacheCluster",
  "elasticache-replication-groups": "ElastiCache::ReplicationGroup",
  "elasticache-serverless-caches": "ElastiCache::ServerlessCache",
  "elasticbeanstalk-environments": "ElasticBeanstalk::Environment",
  elasticsearch: "OpenSearchService::Domain Elasticsearch::Domain",
  "emr-clusters": "EMR::Cluster",
  "emr-serverless-applications": "EMRServerless::Application",
  "eventbridge-buses": "Events::EventBus",
  "eventbridge-pipes": "Pipes::Pipe",
  "eventbridge-rules": "Events::Rule",
  "eventbridge-schedule-groups": "Scheduler::ScheduleGroup",
  "firehose-streams": "KinesisFirehose::DeliveryStream",
  "flink-applications": "KinesisAnalyticsV2::Application",
  "fsx-file-systems": "FSx::FileSystem",
  "fsx-volumes": "FSx::Volume",
  "global-accelerators": "GlobalAccelerator::Accelerator",
  "glue-crawlers": "Glue::Crawler",
  "glue-databases": "Glue::Database",
  "glue-jobs": "Glue::Job",
  "grafana-workspaces": "Grafana::Workspace",
  "guardduty-detectors": "GuardDuty::Detector",
  "iam-instance-profiles": "IAM::InstanceProfile",
  "iam-policies": "IAM::ManagedPolicy",
  "iam-roles": "IAM::Role",
  "iam-users": "IAM::User",
  "internet-gateways": "EC2::InternetGateway",
  "kendra-indexes": "Kendra::Index",
  "keyspaces-tables": "Cassandra::Table",
  "kinesis-streams": "Kinesis::Stream",
  "kinesis-video-streams": "KinesisVideo::Stream",
  "kms-keys": "KMS::Key KMS::ReplicaKey",
  "lambda-functions": "Lambda::Function",
  "lightsail-instances": "Lightsail::Instance",
  "load-balancer-listeners": "ElasticLoadBalancingV2::Listener",
  "load-balancers": "ElasticLoadBalancingV2::LoadBalancer",
  "medialive-channels": "MediaLive::Channel",
  "memorydb-clusters": "MemoryDB::Cluster",
  "mq-brokers": "AmazonMQ::Broker",
  "msk-clusters": "MSK::Cluster MSK::ServerlessCluster",
  "msk-connectors": "KafkaConnect::Connector",
  "mwaa-environments": "MWAA::Environment",
  "nat-gateways": "EC2::NatGateway",
  "network-acls": "EC2::NetworkAcl",
  "network-firewalls": "NetworkFirewall::Firewall",
  "network-interfaces": "EC2::NetworkInterface",
  "opensearch-ingestion-pipelines": "OSIS::Pipeline",
  "opensearch-serverless-collections": "OpenSearchServerless::Collection",
  "private-certificate-authorities": "ACMPCA::CertificateAuthority",
  "prometheus-workspaces": "APS::Workspace",
  "rds-cluster-parameter-groups":
    "RDS::DBClusterParameterGroup Neptune::DBClusterParameterGroup DocDB::DBClusterParameterGroup",
  "rds-clusters": "RDS::DBCluster Neptune::DBCluster DocDB::DBCluster",
  "rds-instances": "RDS::DBInstance Neptune::DBInstance DocDB::DBInstance",
  "rds-parameter-groups": "RDS::DBParameterGroup Neptune::DBParameterGroup",
  "rds-proxies": "RDS::DBProxy",
  "rds-subnet-groups": "RDS::DBSubnetGroup Neptune::DBSubnetGroup DocDB::DBSubnetGroup",
  "redshift-clusters": "Redshift::Cluster",
  "redshift-serverless-namespaces": "RedshiftServerless::Namespace",
  "redshift-serverless-workgroups": "RedshiftServerless::Workgroup",
  "route-tables": "EC2::RouteTable",
  "route53-health-checks": "Route53::HealthCheck",
  "route53-resolver-endpoints": "Route53Resolver::ResolverEndpoint",
  "route53-zones": "Route53::HostedZone",
  "s3-buckets": "S3::Bucket",
  "s3-directory-buckets": "S3Express::DirectoryBucket",
  "s3-table-buckets": "S3Tables::TableBucket",
  "s3-vector-buckets": "S3Vectors::VectorBucket",
  "sagemaker-clusters": "SageMaker::Cluster",
  "sagemaker-domains": "SageMaker::Domain",
  "sagemaker-endpoints": "SageMaker::Endpoint",
  "sagemaker-models": "SageMaker::Model",
  "sagemaker-notebook-instances": "SageMaker::NotebookInstance",
  secrets: "SecretsManager::Secret",
  "security-groups": "EC2::SecurityGroup",
  "ses-configuration-sets": "SES::ConfigurationSet",
  "ses-identities": "SES::EmailIdentity",
  "sns-topics": "SNS::Topic",
  "sqs-queues": "SQS::Queue",
  "ssm-documents": "SSM::Document",
  "ssm-parameters": "SSM::Parameter",
  "step-functions-state-machines": "StepFunctions::StateMachine",
  subnets: "EC2::Subnet",
  "synthetics-canaries": "Synthetics::Canary",
  "target-groups": "ElasticLoadBalancingV2::TargetGroup",
  "timestream-influxdb-instances": "Timestream::InfluxDBInstance",
  "timestream-tables": "Timestream::Table",
  "transfer-servers": "Transfer::Server",
  "transit-gateway-attachments":
    "EC2::TransitGatewayAttachment EC2::TransitGatewayVpcAttachment EC2::TransitGatewayPeeringAttachment EC2::TransitGatewayConnect",
  "transit-gateways": "EC2::TransitGateway",
  "vpc-endpoint-services": "EC2::VPCEndpointService",
  "vpc-endpoints": "EC2::VPCEndpoint",
  "vpc-flow-logs": "EC2::FlowLog",
  "vpc-lattice-services": "VpcLattice::Service",
  "vpc-peering-connections": "EC2::VPCPeeringConnection",
  vpcs: "EC2::VPC",
  "vpn-connections": "EC2::VPNConnection",
  "vpn-gateways": "EC2::VPNGateway",
  "waf-web-acls": "WAFv2::WebACL",
  workspaces: "WorkSpaces::Workspace",
};

const firstKeyElement: Names = ({ keyElements }) => keyElements.slice(0, 1);
const endOfArn = parsed(ownArn, /([^/:]+)$/);
const withBar: Names = ({ id }) => [id.replace("/", "|")];

/** For the kinds whose `PhysicalResourceId` can be other than the id, the ARN or the URL. */
const PHYSICAL_IDS: Readonly<Record<string, Names>> = {
  "ec2-key-pairs": firstKeyElement,
  "eks-fargate-profiles": withBar,
  "elastic-ips": firstKeyElement,
  "eventbridge-rules": ({ id }) => [id.replace(/^default\//, "").replace("/", "|")],
  "keyspaces-tables": withBar,
  "mq-brokers": endOfArn,
  "opensearch-serverless-collections": endOfArn,
  // A listing through another endpoint gives URLs with that endpoint's host.
  "sqs-queues": ({ id, arn }) => {
    const { region, accountId } = parseArn(arn);
    return [`https://sqs.${region}.amazonaws.com/${accountId}/${id}`];
  },
  "timestream-tables": withBar,
  "waf-web-acls": ({ arn }) => {
    const [scope, , name, id] = arn.split("/");
    return [[name, id, scope?.endsWith("global") ? "CLOUDFRONT" : "REGIONAL"].join("|")];
  },
};

/** Gives what a stack may call a resource of this kind. Unset if no stack can have one. */
export function stackNamesOf(kind: string): Names | undefined {
  if (!(kind in STACK_TYPES)) return undefined;
  return (resource) => distinct([...(PHYSICAL_IDS[kind]?.(resource) ?? []), ...ownNames(resource)]);
}

export function stackTypesOf(kind: string): string[] {
  return STACK_TYPES[kind]?.split(" ").map((type) => `AWS::${type}`) ?? [];
}
