import type * as Sdk from "@aws-sdk/client-kinesis-analytics-v2";
import { ARN, defineKind, defineService, KEYS, PAIRS } from "./machinery/declare";

const flink = defineService({
  names: ["kinesisanalyticsv2"],
  endpointId: "KINESIS_ANALYTICS_V2",
  iamPrefix: "kinesisanalytics",
  load: () => require("@aws-sdk/client-kinesis-analytics-v2") as typeof Sdk,
  busy: /^ResourceInUseException:/,
  contended: /^ConcurrentModificationException:/,
});

export default [
  defineKind({
    name: "flink-applications",
    description: "Managed Service for Apache Flink applications",
    list: flink.list("ListApplications", { Limit: 50 }, "ApplicationSummaries", "NextToken"),
    skip: { ApplicationStatus: ["DELETING"] },
    id: "ApplicationName",
    arn: "kinesisanalytics:{region}:{account}:application/{id}",
    listedArn: "ApplicationARN",
    keyElements: ["ApplicationName"],
    tagging: flink.tagging({
      read: ["ListTagsForResource", { ResourceARN: ARN }, "Tags"],
      tag: ["TagResource", { ResourceARN: ARN, Tags: PAIRS }],
      untag: ["UntagResource", { ResourceARN: ARN, TagKeys: KEYS }],
    }),
    pulumi: { "kinesisanalyticsv2/application:Application": { id: "name" } },
  }),
];
