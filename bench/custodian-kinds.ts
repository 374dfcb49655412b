// Cloud Custodian's resource type for each kind that both have. Left out are IAM's, and four that
// it lists by a call that the fake does not serve.

function pairs(text: string): Map<string, string> {
  return new Map(text.match(/\S+/g)!.map((pair) => pair.split("=") as [string, string]));
}

export const THE_NINE = pairs(`
  ec2-instances=ec2 elasticbeanstalk-environments=elasticbeanstalk-environment s3-buckets=s3
  rds-instances=rds rds-clusters=rds-cluster redshift-clusters=redshift
  elasticsearch=elasticsearch cloudfront-distributions=distribution cloudwatch-groups=log-group`);

/** It reads their tags on the fake, so the account holds some of each. */
export const FILLED = pairs(`
  ebs-volumes=ebs ebs-snapshots=ebs-snapshot ec2-images=ami elastic-ips=elastic-ip
  nat-gateways=nat-gateway security-groups=security-group vpcs=vpc subnets=subnet
  route-tables=route-table network-acls=network-acl internet-gateways=internet-gateway
  network-interfaces=eni vpc-endpoints=vpc-endpoint
  vpc-endpoint-services=vpc-endpoint-service-configuration
  vpc-peering-connections=peering-connection vpc-flow-logs=flow-log
  transit-gateways=transit-gateway vpn-connections=vpn-connection vpn-gateways=vpn-gateway
  customer-gateways=customer-gateway client-vpn-endpoints=client-vpn-endpoint
  ec2-key-pairs=key-pair ec2-dedicated-hosts=ec2-host
  ec2-capacity-reservations=ec2-capacity-reservation autoscaling-groups=asg
  classic-load-balancers=elb load-balancers=app-elb lambda-functions=lambda ecr-repositories=ecr
  batch-compute-environments=batch-compute batch-job-queues=batch-queue workspaces=workspaces
  appstream-fleets=appstream-fleet s3-table-buckets=s3-table-bucket efs-file-systems=efs
  fsx-volumes=fsx-volume backup-vaults=backup-vault glacier-vaults=glacier
  rds-snapshots=rds-snapshot rds-parameter-groups=rds-param-group
  rds-cluster-parameter-groups=rds-cluster-param-group rds-subnet-groups=rds-subnet-group
  rds-proxies=rds-proxy dax-clusters=dax elasticache-clusters=cache-cluster
  elasticache-replication-groups=elasticache-group elasticache-snapshots=cache-snapshot
  memorydb-clusters=memorydb redshift-snapshots=redshift-snapshot
  dms-replication-instances=dms-instance dms-replication-tasks=dms-replication-task
  kinesis-video-streams=kinesis-video emr-clusters=emr glue-jobs=glue-job
  glue-crawlers=glue-crawler glue-databases=glue-database
  bedrock-inference-profiles=bedrock-inference-profile apigateway-rest-apis=rest-api
  apigateway-v2-apis=apigwv2 route53-zones=hostedzone route53-health-checks=healthcheck
  direct-connect-connections=directconnect secrets=secrets-manager directories=directory
  cloudwatch-alarms=alarm config-rules=config-rule ssm-parameters=ssm-parameter`);

/** The fake cannot serve its way of reading these, mostly a further call for each. They stay empty. */
export const LISTED_ONLY = pairs(`
  transit-gateway-attachments=transit-attachment ec2-launch-templates=launch-template-version
  target-groups=app-elb-target-group ecs-clusters=ecs ecs-services=ecs-service
  ecs-task-definitions=ecs-task-definition ecs-tasks=ecs-task eks-clusters=eks
  eks-node-groups=eks-nodegroup lightsail-instances=lightsail-instance fsx-file-systems=fsx
  fsx-backups=fsx-backup backup-plans=backup-plan storage-gateways=storage-gateway
  datasync-tasks=datasync-task transfer-servers=transfer-server dynamodb-tables=dynamodb-table
  dsql-clusters=dsql-cluster keyspaces-tables=keyspace-table
  opensearch-serverless-collections=opensearch-serverless
  opensearch-ingestion-pipelines=opensearch-ingestion kinesis-streams=kinesis
  firehose-streams=firehose flink-applications=kinesis-analyticsv2 msk-clusters=kafka
  emr-serverless-applications=emr-serverless-app athena-workgroups=athena-work-group
  mwaa-environments=airflow sagemaker-endpoints=sagemaker-endpoint
  sagemaker-notebook-instances=sagemaker-notebook sagemaker-models=sagemaker-model
  sagemaker-domains=sagemaker-domain sagemaker-clusters=sagemaker-cluster
  sagemaker-training-jobs=sagemaker-job bedrock-custom-models=bedrock-custom-model
  bedrock-guardrails=bedrock-guardrail bedrock-agents=bedrock-agent
  bedrock-knowledge-bases=bedrock-knowledge-base kendra-indexes=kendra sns-topics=sns
  mq-brokers=message-broker eventbridge-buses=event-bus eventbridge-rules=event-rule
  eventbridge-pipes=eventbridge-pipes step-functions-state-machines=step-machine
  appsync-apis=graphql-api apigateway-stages=rest-stage ses-identities=ses-email-identity
  ses-configuration-sets=ses-configuration-set-v2 connect-instances=connect-instance
  global-accelerators=globalaccelerator direct-connect-interfaces=directconnect-virtual-interface
  network-firewalls=firewall vpc-lattice-services=vpc-lattice-service
  cloud-map-namespaces=servicediscovery-namespace waf-web-acls=wafv2 kms-keys=kms-key
  acm-certificates=acm-certificate cloudhsm-clusters=cloudhsm-cluster cognito-user-pools=user-pool
  synthetics-canaries=cloudwatch-synthetics ssm-documents=ssm-document
  codebuild-projects=codebuild codepipeline-pipelines=codepipeline
  codeartifact-repositories=artifact-repo timestream-influxdb-instances=timestream-influxdb`);
