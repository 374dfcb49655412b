/* eslint-disable @typescript-eslint/no-require-imports -- a client loads at its first call */
import type * as ApiGateway from "@aws-sdk/client-api-gateway";
import type * as ApiGatewayV2 from "@aws-sdk/client-apigatewayv2";
import type * as AutoScaling from "@aws-sdk/client-auto-scaling";
import type * as CloudFront from "@aws-sdk/client-cloudfront";
import type * as Logs from "@aws-sdk/client-cloudwatch-logs";
import type * as DynamoDb from "@aws-sdk/client-dynamodb";
import type * as Ec2 from "@aws-sdk/client-ec2";
import type * as Beanstalk from "@aws-sdk/client-elastic-beanstalk";
import type * as Elb from "@aws-sdk/client-elastic-load-balancing";
import type * as ElbV2 from "@aws-sdk/client-elastic-load-balancing-v2";
import type * as ElastiCache from "@aws-sdk/client-elasticache";
import type * as Elasticsearch from "@aws-sdk/client-elasticsearch-service";
import type * as Kinesis from "@aws-sdk/client-kinesis";
import type * as Lambda from "@aws-sdk/client-lambda";
import type * as Rds from "@aws-sdk/client-rds";
import type * as Redshift from "@aws-sdk/client-redshift";
import type * as TaggingApi from "@aws-sdk/client-resource-groups-tagging-api";
import type * as Route53 from "@aws-sdk/client-route-53";
import type * as S3Sdk from "@aws-sdk/client-s3";
import type * as S3Control from "@aws-sdk/client-s3-control";
import type * as Sqs from "@aws-sdk/client-sqs";
import type { Rate, Service } from "../../aws/calls/service";

function ratesOf(rate: Rate, ...actions: string[]): Record<string, Rate> {
  return Object.fromEntries(actions.map((action) => [action, rate]));
}

const ELB_READS = { perSecond: 10, burst: 40 };
const ELB_RATES = {
  ...ratesOf(ELB_READS, "DescribeLoadBalancers", "DescribeTags"),
  ...ratesOf({ perSecond: 3, burst: 20 }, "AddTags", "RemoveTags"),
};

/** Half of what all calls share, since reads run beside writes. */
const API_GATEWAY_RATE = { perSecond: 5, burst: 20 };

export const EC2: Service<typeof Ec2> = {
  names: ["ec2"],
  endpointId: "EC2",
  iamPrefix: "ec2",
  load: () => require("@aws-sdk/client-ec2") as typeof Ec2,
  client: "EC2Client",
  writes: ["CreateTags", "DeleteTags"],
  rates: {
    ...ratesOf(
      { perSecond: 20, burst: 100 },
      "DescribeInstances",
      "DescribeVolumes",
      "DescribeSnapshots",
      "DescribeImages",
      "DescribeSecurityGroups",
      "DescribeNatGateways",
      "DescribeAddresses",
      "DescribeTags",
    ),
    ...ratesOf({ perSecond: 10, burst: 100 }, "CreateTags", "DeleteTags"),
  },
  gone: /^(Invalid\w+\.NotFound|NatGatewayNotFound|InvalidAMIID\.Unavailable):/,
};

export const S3: Service<typeof S3Sdk> = {
  names: ["s3", "s3api"],
  endpointId: "S3",
  iamPrefix: "s3",
  load: () => require("@aws-sdk/client-s3") as typeof S3Sdk,
  client: "S3Client",
  writes: ["PutBucketTagging", "DeleteBucketTagging"],
  iamActions: {
    ListBuckets: "ListAllMyBuckets",
    DeleteBucketTagging: "PutBucketTagging",
  },
  clientOptions: (endpoint) => ({ forcePathStyle: endpoint !== undefined }),
  gone: /^NoSuchBucket:/,
  busy: /^OperationAborted:/,
};

export const S3_CONTROL: Service<typeof S3Control> = {
  names: ["s3control"],
  endpointId: "S3_CONTROL",
  iamPrefix: "s3",
  load: () => require("@aws-sdk/client-s3-control") as typeof S3Control,
  client: "S3ControlClient",
  writes: ["TagResource", "UntagResource"],
  // The SDK would put the account id before a custom host too, where it leads nowhere.
  clientOptions: (endpoint) =>
    endpoint === undefined ? {} : { endpointProvider: () => ({ url: new URL(endpoint) }) },
  gone: /^NoSuch(Resource|Bucket):/,
  busy: /^OperationAborted:/,
};

export const RDS: Service<typeof Rds> = {
  names: ["rds"],
  endpointId: "RDS",
  iamPrefix: "rds",
  load: () => require("@aws-sdk/client-rds") as typeof Rds,
  client: "RDSClient",
  writes: ["AddTagsToResource", "RemoveTagsFromResource"],
  gone: /^DB\w+NotFound(Fault)?:/,
  busy: /^InvalidDB\w+State(Fault)?:/,
};

export const REDSHIFT: Service<typeof Redshift> = {
  names: ["redshift"],
  endpointId: "REDSHIFT",
  iamPrefix: "redshift",
  load: () => require("@aws-sdk/client-redshift") as typeof Redshift,
  client: "RedshiftClient",
  writes: ["CreateTags", "DeleteTags"],
  gone: /^(Resource|Cluster|ClusterSnapshot)NotFound(Fault)?:/,
  busy: /^InvalidCluster(Snapshot)?State(Fault)?:/,
};

export const CLOUDFRONT: Service<typeof CloudFront> = {
  names: ["cloudfront"],
  endpointId: "CLOUDFRONT",
  iamPrefix: "cloudfront",
  load: () => require("@aws-sdk/client-cloudfront") as typeof CloudFront,
  client: "CloudFrontClient",
  writes: ["TagResource", "UntagResource"],
  gone: /^NoSuch(Resource|Distribution):/,
};

export const LOGS: Service<typeof Logs> = {
  names: ["logs", "cloudwatchlogs", "cloudwatchlog"],
  endpointId: "CLOUDWATCH_LOGS",
  iamPrefix: "logs",
  load: () => require("@aws-sdk/client-cloudwatch-logs") as typeof Logs,
  client: "CloudWatchLogsClient",
  writes: ["TagResource", "UntagResource", "TagLogGroup", "UntagLogGroup"],
  rates: {
    DescribeLogGroups: { perSecond: 10 },
    ...ratesOf({ perSecond: 5 }, "ListTagsForResource", "TagResource", "UntagResource"),
    ...ratesOf({ perSecond: 5 }, "ListTagsLogGroup", "TagLogGroup", "UntagLogGroup"),
  },
  gone: /^ResourceNotFoundException:/,
};

export const BEANSTALK: Service<typeof Beanstalk> = {
  names: ["elasticbeanstalk", "beanstalk"],
  endpointId: "ELASTIC_BEANSTALK",
  iamPrefix: "elasticbeanstalk",
  load: () => require("@aws-sdk/client-elastic-beanstalk") as typeof Beanstalk,
  client: "ElasticBeanstalkClient",
  writes: ["UpdateTagsForResource"],
  iamActions: { UpdateTagsForResource: "AddTags" },
  gone: /^ResourceNotFoundException:/,
  busy: /^OperationInProgress|Must be Ready/i,
};

export const ELASTICSEARCH: Service<typeof Elasticsearch> = {
  names: ["es", "elasticsearch", "elasticsearchservice", "opensearch", "opensearchservice"],
  endpointId: "ELASTICSEARCH_SERVICE",
  iamPrefix: "es",
  load: () => require("@aws-sdk/client-elasticsearch-service") as typeof Elasticsearch,
  client: "ElasticsearchServiceClient",
  writes: ["AddTags", "RemoveTags"],
  gone: /^ResourceNotFoundException:|^ValidationException:.*Domain not found/i,
  // Too many tags, under a name that the SDK takes for throttling.
  final: /^LimitExceededException:/,
};

export const TAGGING: Service<typeof TaggingApi> = {
  names: ["resourcegroupstaggingapi", "resourcegroupstagging"],
  endpointId: "RESOURCE_GROUPS_TAGGING_API",
  iamPrefix: "tag",
  load: () => require("@aws-sdk/client-resource-groups-tagging-api") as typeof TaggingApi,
  client: "ResourceGroupsTaggingAPIClient",
  writes: ["TagResources", "UntagResources"],
  rates: {
    GetResources: { perSecond: 15 },
    ...ratesOf({ perSecond: 5 }, "TagResources", "UntagResources"),
  },
};

export const AUTO_SCALING: Service<typeof AutoScaling> = {
  names: ["autoscaling"],
  endpointId: "AUTO_SCALING",
  iamPrefix: "autoscaling",
  load: () => require("@aws-sdk/client-auto-scaling") as typeof AutoScaling,
  client: "AutoScalingClient",
  writes: ["CreateOrUpdateTags", "DeleteTags"],
  gone: /^ValidationError:.*(not found|does not exist)/i,
  busy: /^Resource(InUse|Contention)(Fault)?:/,
  final: /^LimitExceeded(Fault)?:/,
};

export const ELB: Service<typeof Elb> = {
  names: ["elb", "elasticloadbalancing"],
  endpointId: "ELASTIC_LOAD_BALANCING",
  iamPrefix: "elasticloadbalancing",
  load: () => require("@aws-sdk/client-elastic-load-balancing") as typeof Elb,
  client: "ElasticLoadBalancingClient",
  writes: ["AddTags", "RemoveTags"],
  rates: ELB_RATES,
  gone: /^(AccessPoint|LoadBalancer)NotFound(Exception)?:/,
};

export const ELB_V2: Service<typeof ElbV2> = {
  names: ["elbv2", "elasticloadbalancingv2"],
  endpointId: "ELASTIC_LOAD_BALANCING_V2",
  iamPrefix: "elasticloadbalancing",
  load: () => require("@aws-sdk/client-elastic-load-balancing-v2") as typeof ElbV2,
  client: "ElasticLoadBalancingV2Client",
  writes: ["AddTags", "RemoveTags"],
  rates: { ...ELB_RATES, DescribeTargetGroups: ELB_READS },
  gone: /^(LoadBalancer|TargetGroup)NotFound(Exception)?:/,
};

export const LAMBDA: Service<typeof Lambda> = {
  names: ["lambda"],
  endpointId: "LAMBDA",
  iamPrefix: "lambda",
  load: () => require("@aws-sdk/client-lambda") as typeof Lambda,
  client: "LambdaClient",
  writes: ["TagResource", "UntagResource"],
  // All control calls share 15 a second, and reads run beside writes.
  rates: ratesOf({ perSecond: 7 }, "ListFunctions", "ListTags", "TagResource", "UntagResource"),
  gone: /^ResourceNotFoundException:/,
  busy: /^ResourceConflictException:/,
};

export const DYNAMODB: Service<typeof DynamoDb> = {
  names: ["dynamodb"],
  endpointId: "DYNAMODB",
  iamPrefix: "dynamodb",
  load: () => require("@aws-sdk/client-dynamodb") as typeof DynamoDb,
  client: "DynamoDBClient",
  writes: ["TagResource", "UntagResource"],
  rates: {
    ListTagsOfResource: { perSecond: 10 },
    ...ratesOf({ perSecond: 5 }, "TagResource", "UntagResource"),
  },
  gone: /^(Resource|Table)NotFoundException:/,
  busy: /^ResourceInUseException:/,
};

export const SQS: Service<typeof Sqs> = {
  names: ["sqs"],
  endpointId: "SQS",
  iamPrefix: "sqs",
  load: () => require("@aws-sdk/client-sqs") as typeof Sqs,
  client: "SQSClient",
  writes: ["TagQueue", "UntagQueue"],
  // A queue's URL can come from a saved plan, and must not decide where signed requests go.
  clientOptions: () => ({ useQueueUrlAsEndpoint: false }),
  rates: ratesOf({ perSecond: 30 }, "ListQueueTags", "TagQueue", "UntagQueue"),
  gone: /^(QueueDoesNotExist|AWS\.SimpleQueueService\.NonExistentQueue):/,
};

export const KINESIS: Service<typeof Kinesis> = {
  names: ["kinesis"],
  endpointId: "KINESIS",
  iamPrefix: "kinesis",
  load: () => require("@aws-sdk/client-kinesis") as typeof Kinesis,
  client: "KinesisClient",
  writes: ["AddTagsToStream", "RemoveTagsFromStream"],
  rates: ratesOf(
    { perSecond: 5 },
    "ListStreams",
    "ListTagsForStream",
    "AddTagsToStream",
    "RemoveTagsFromStream",
  ),
  gone: /^ResourceNotFoundException:/,
  busy: /^ResourceInUseException:/,
};

export const ELASTICACHE: Service<typeof ElastiCache> = {
  names: ["elasticache"],
  endpointId: "ELASTICACHE",
  iamPrefix: "elasticache",
  load: () => require("@aws-sdk/client-elasticache") as typeof ElastiCache,
  client: "ElastiCacheClient",
  writes: ["AddTagsToResource", "RemoveTagsFromResource"],
  gone: /^CacheClusterNotFound(Fault)?:/,
  busy: /^Invalid(CacheCluster|ReplicationGroup)State(Fault)?:/,
};

export const ROUTE_53: Service<typeof Route53> = {
  names: ["route53"],
  endpointId: "ROUTE_53",
  iamPrefix: "route53",
  load: () => require("@aws-sdk/client-route-53") as typeof Route53,
  client: "Route53Client",
  writes: ["ChangeTagsForResource"],
  // All calls share 5 a second, and reads run beside lists or writes.
  rates: {
    ListTagsForResources: { perSecond: 2 },
    ...ratesOf({ perSecond: 3 }, "ListHostedZones", "ChangeTagsForResource"),
  },
  gone: /^NoSuchHostedZone:/,
};

export const API_GATEWAY: Service<typeof ApiGateway> = {
  names: ["apigateway"],
  endpointId: "API_GATEWAY",
  iamPrefix: "apigateway",
  load: () => require("@aws-sdk/client-api-gateway") as typeof ApiGateway,
  client: "APIGatewayClient",
  writes: ["TagResource", "UntagResource"],
  iamActions: {
    GetRestApis: "GET",
    GetRestApi: "GET",
    TagResource: "PUT",
    UntagResource: "DELETE",
  },
  rates: ratesOf(API_GATEWAY_RATE, "GetRestApis", "GetRestApi", "TagResource", "UntagResource"),
  gone: /^NotFoundException:/,
  busy: /^ConflictException:/,
};

export const API_GATEWAY_V2: Service<typeof ApiGatewayV2> = {
  names: ["apigatewayv2"],
  endpointId: "APIGATEWAYV2",
  iamPrefix: "apigateway",
  load: () => require("@aws-sdk/client-apigatewayv2") as typeof ApiGatewayV2,
  client: "ApiGatewayV2Client",
  writes: ["TagResource", "UntagResource"],
  iamActions: { GetApis: "GET", GetApi: "GET", TagResource: "POST", UntagResource: "DELETE" },
  rates: ratesOf(API_GATEWAY_RATE, "GetApis", "GetApi", "TagResource", "UntagResource"),
  gone: /^NotFoundException:/,
  busy: /^ConflictException:/,
};
