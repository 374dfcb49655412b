import type { FakeAws, Fault } from "./types";

export const ORDINARY_REGIONS = ["us-east-1", "us-east-2", "us-west-1", "ap-northeast-3"];

const bedrock = ["ListCustomModels", "ListInferenceProfiles"];

/** What users report of real accounts, by region. None of it means that anything is wrong. */
const GAPS: Fault[] = [
  {
    service: "timestreamwrite",
    error: {
      status: 403,
      code: "AccessDeniedException",
      message: "Only existing Timestream for LiveAnalytics customers can access the service.",
    },
  },
  {
    service: ["guardduty", "kendra"],
    error: {
      status: 403,
      code: "SubscriptionRequiredException",
      message: "The AWS Access Key Id needs a subscription for the service",
    },
  },
  {
    ...{ action: bedrock, region: "us-east-2" },
    error: { status: 404, code: "UnknownOperationException", message: "" },
  },
  {
    ...{ action: bedrock, region: ["us-west-1", "ap-northeast-3"] },
    error: { code: "ValidationException", message: "Unknown Operation" },
  },
  {
    ...{ service: "sagemaker", action: "ListClusters", region: "ap-northeast-3" },
    error: {
      code: "UnknownOperationException",
      message: "The requested operation is not supported in the called region.",
    },
  },
  {
    ...{ action: "DescribeClientVpnEndpoints", region: "ap-northeast-3" },
    error: {
      code: "UnsupportedOperation",
      message: "The functionality you requested is not available in this region.",
    },
  },
  {
    ...{ action: "DescribeDBProxies", region: "ap-northeast-3" },
    error: { code: "InvalidAction", message: "DescribeDBProxies is not available in this region" },
  },
];

/** The regions in which a service, by its IAM prefix, has no host. */
export const MISSING_HOSTS: Readonly<Record<string, readonly string[]>> = {
  s3express: ["us-west-1", "ap-northeast-3"],
  dsql: ["us-west-1"],
  "docdb-elastic": ["us-west-1", "ap-northeast-3"],
  "timestream-influxdb": ["us-west-1"],
  "bedrock-agentcore": ["ap-northeast-3"],
  timestream: ["us-west-1", "ap-northeast-3"],
};

/** Empties the fake, and makes it answer as an ordinary account does. */
export function makeOrdinary(aws: FakeAws) {
  aws.reset({ regions: ORDINARY_REGIONS });
  for (const gap of GAPS) aws.inject(gap);
}
