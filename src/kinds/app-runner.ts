import type * as Sdk from "@aws-sdk/client-apprunner";
import { ARN, defineKind, defineService, KEYS, PAIRS } from "./machinery/declare";

const appRunner = defineService({
  names: ["apprunner"],
  load: () => require("@aws-sdk/client-apprunner") as typeof Sdk,
  busy: /^InvalidStateException:/,
});

export default [
  defineKind({
    name: "apprunner-services",
    description: "App Runner services",
    list: appRunner.list("ListServices", { MaxResults: 20 }, "ServiceSummaryList", "NextToken"),
    skip: { Status: ["DELETED"] },
    id: "ServiceName",
    arn: "apprunner:{region}:{account}:service/{id}/*",
    listedArn: "ServiceArn",
    keyElements: ["ServiceName"],
    createdAt: "CreatedAt",
    tagging: appRunner.tagging({
      read: ["ListTagsForResource", { ResourceArn: ARN }, "Tags"],
      tag: ["TagResource", { ResourceArn: ARN, Tags: PAIRS }],
      untag: ["UntagResource", { ResourceArn: ARN, TagKeys: KEYS }],
    }),
    pulumi: { "apprunner/service:Service": { id: "serviceName" } },
  }),
];
