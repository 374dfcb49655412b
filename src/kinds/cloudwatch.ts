import type * as Sdk from "@aws-sdk/client-cloudwatch";
import { ARN, defineKind, defineService, KEYS, PAIRS } from "./machinery/declare";

const cloudwatch = defineService({
  names: ["cloudwatch"],
  load: () => require("@aws-sdk/client-cloudwatch") as typeof Sdk,
  rate: { perSecond: 10 },
  rates: { DescribeAlarms: { perSecond: 9 } },
  contended: /^(ConcurrentModification|Conflict)Exception:/,
});

const tagging = cloudwatch.tagging({
  read: ["ListTagsForResource", { ResourceARN: ARN }, "Tags"],
  tag: ["TagResource", { ResourceARN: ARN, Tags: PAIRS }],
  untag: ["UntagResource", { ResourceARN: ARN, TagKeys: KEYS }],
});

export default [
  defineKind({
    name: "cloudwatch-alarms",
    description: "CloudWatch metric and composite alarms",
    list: cloudwatch.list(
      "DescribeAlarms",
      { AlarmTypes: ["MetricAlarm", "CompositeAlarm"], MaxRecords: 100 },
      ["MetricAlarms", "CompositeAlarms"],
      "NextToken",
    ),
    id: "AlarmName",
    arn: "cloudwatch:{region}:{account}:alarm:{id+}",
    listedArn: "AlarmArn",
    keyElements: { AlarmName: "AlarmName", Description: "AlarmDescription" },
    tagging,
    pulumi: {
      "cloudwatch/metricAlarm:MetricAlarm": { id: "name", Description: "alarmDescription?" },
      "cloudwatch/compositeAlarm:CompositeAlarm": {
        id: "alarmName",
        Description: "alarmDescription?",
      },
    },
  }),
  defineKind({
    name: "cloudwatch-metric-streams",
    description: "CloudWatch metric streams",
    list: cloudwatch.list("ListMetricStreams", { MaxResults: 500 }, "Entries", "NextToken"),
    id: "Name",
    arn: "cloudwatch:{region}:{account}:metric-stream/{id}",
    listedArn: "Arn",
    keyElements: ["Name"],
    createdAt: "CreationDate",
    tagging,
    pulumi: { "cloudwatch/metricStream:MetricStream": { id: "name" } },
  }),
];
