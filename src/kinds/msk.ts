import type * as Sdk from "@aws-sdk/client-kafka";
import type * as ConnectSdk from "@aws-sdk/client-kafkaconnect";
import { ARN, defineKind, defineService, KEYS, MAP } from "./machinery/declare";

const kafka = defineService({
  names: ["kafka"],
  load: () => require("@aws-sdk/client-kafka") as typeof Sdk,
});

const connect = defineService({
  names: ["kafkaconnect"],
  load: () => require("@aws-sdk/client-kafkaconnect") as typeof ConnectSdk,
  busy: /^ConflictException:/,
});

export default [
  defineKind({
    name: "msk-clusters",
    description: "MSK clusters, provisioned and serverless",
    list: kafka.list("ListClustersV2", { MaxResults: 100 }, "ClusterInfoList", "NextToken"),
    skip: { State: ["DELETING"] },
    id: "ClusterName",
    arn: "kafka:{region}:{account}:cluster/{id}/*",
    listedArn: "ClusterArn",
    keyElements: ["ClusterName"],
    createdAt: "CreationTime",
    tagging: kafka.tagging({
      read: ["ListTagsForResource", { ResourceArn: ARN }, "Tags"],
      tag: ["TagResource", { ResourceArn: ARN, Tags: MAP }],
      untag: ["UntagResource", { ResourceArn: ARN, TagKeys: KEYS }],
    }),
    pulumi: {
      "msk/cluster:Cluster": { id: "clusterName" },
      "msk/serverlessCluster:ServerlessCluster": { id: "clusterName" },
    },
  }),
  defineKind({
    name: "msk-connectors",
    description: "MSK Connect connectors",
    list: connect.list("ListConnectors", { maxResults: 100 }, "connectors", "nextToken"),
    skip: { connectorState: ["DELETING"] },
    id: "connectorName",
    arn: "kafkaconnect:{region}:{account}:connector/{id}/*",
    listedArn: "connectorArn",
    keyElements: { ConnectorName: "connectorName", Description: "connectorDescription" },
    createdAt: "creationTime",
    tagging: connect.tagging({
      read: ["ListTagsForResource", { resourceArn: ARN }, "tags"],
      tag: ["TagResource", { resourceArn: ARN, tags: MAP }],
      untag: ["UntagResource", { resourceArn: ARN, tagKeys: KEYS }],
    }),
    pulumi: { "mskconnect/connector:Connector": { id: "name", Description: "description?" } },
  }),
];
