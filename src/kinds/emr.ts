import type * as Sdk from "@aws-sdk/client-emr";
import type * as ServerlessSdk from "@aws-sdk/client-emr-serverless";
import { ARN, defineKind, defineService, ID, KEYS, MAP, PAIRS } from "./machinery/declare";
import { ASCII_ONLY } from "./machinery/limits";

const emr = defineService({
  names: ["emr"],
  iamPrefix: "elasticmapreduce",
  load: () => require("@aws-sdk/client-emr") as typeof Sdk,
  gone: /^InvalidRequestException:.*(Cluster id .* is not valid|not found|terminated)/,
});

const serverless = defineService({
  names: ["emrserverless"],
  endpointId: "EMR_SERVERLESS",
  iamPrefix: "emr-serverless",
  load: () => require("@aws-sdk/client-emr-serverless") as typeof ServerlessSdk,
});

export default [
  defineKind({
    name: "emr-clusters",
    description: "EMR clusters that have not ended",
    list: emr.list(
      "ListClusters",
      { ClusterStates: ["STARTING", "BOOTSTRAPPING", "RUNNING", "WAITING"] },
      "Clusters",
      "Marker",
    ),
    id: "Id",
    arn: "elasticmapreduce:{region}:{account}:cluster/{id}",
    listedArn: "ClusterArn",
    keyElements: ["Name"],
    createdAt: "Status.Timeline.CreationDateTime",
    createEvents: { RunJobFlow: "responseElements.jobFlowId" },
    sideEffect: "also tags the cluster's instances",
    tagging: emr.tagging({
      read: ["DescribeCluster", { ClusterId: ID }, "Cluster.Tags"],
      tag: ["AddTags", { ResourceId: ID, Tags: PAIRS }],
      untag: ["RemoveTags", { ResourceId: ID, TagKeys: KEYS }],
      alwaysHas: "Cluster",
    }),
    pulumi: { "emr/cluster:Cluster": { Name: "name" } },
  }),
  defineKind({
    name: "emr-serverless-applications",
    description: "EMR Serverless applications",
    list: serverless.list("ListApplications", { maxResults: 50 }, "applications", "nextToken"),
    skip: { state: ["TERMINATED"] },
    id: "id",
    arn: "emr-serverless:{region}:{account}:/applications/{id}",
    listedArn: "arn",
    keyElements: ["name"],
    createdAt: "createdAt",
    tagging: serverless.tagging({
      read: ["ListTagsForResource", { resourceArn: ARN }, "tags"],
      tag: ["TagResource", { resourceArn: ARN, tags: MAP }],
      untag: ["UntagResource", { resourceArn: ARN, tagKeys: KEYS }],
      limits: { alphabet: ASCII_ONLY },
    }),
    pulumi: { "emrserverless/application:Application": { Name: "name" } },
  }),
];
