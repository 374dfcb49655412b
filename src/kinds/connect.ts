import type * as Sdk from "@aws-sdk/client-connect";
import { ARN, defineKind, defineService, KEYS, MAP } from "./machinery/declare";

const connect = defineService({
  names: ["connect"],
  load: () => require("@aws-sdk/client-connect") as typeof Sdk,
});

export default [
  defineKind({
    name: "connect-instances",
    description: "Amazon Connect instances",
    list: connect.list("ListInstances", { MaxResults: 10 }, "InstanceSummaryList", "NextToken"),
    id: "Id",
    arn: "connect:{region}:{account}:instance/{id}",
    listedArn: "Arn",
    keyElements: ["InstanceAlias"],
    createdAt: "CreatedTime",
    tagging: connect.tagging({
      read: ["ListTagsForResource", { resourceArn: ARN }, "tags"],
      tag: ["TagResource", { resourceArn: ARN, tags: MAP }],
      untag: ["UntagResource", { resourceArn: ARN, tagKeys: KEYS }],
      // AWS lists it as a dependent action of ListInstances.
      iam: { read: ["ds:DescribeDirectories"] },
    }),
    pulumi: { "connect/instance:Instance": { InstanceAlias: "instanceAlias" } },
  }),
];
