import type * as Sdk from "@aws-sdk/client-appstream";
import { ARN, defineKind, defineService, KEYS, MAP } from "./machinery/declare";

const appstream = defineService({
  names: ["appstream"],
  load: () => require("@aws-sdk/client-appstream") as typeof Sdk,
  final: /^LimitExceededException:/,
});

export default [
  defineKind({
    name: "appstream-fleets",
    description: "AppStream fleets",
    list: appstream.list("DescribeFleets", {}, "Fleets", "NextToken"),
    id: "Name",
    arn: "appstream:{region}:{account}:fleet/{id}",
    listedArn: "Arn",
    keyElements: ["Name", "Description"],
    createdAt: "CreatedTime",
    tagging: appstream.tagging({
      read: ["ListTagsForResource", { ResourceArn: ARN }, "Tags"],
      tag: ["TagResource", { ResourceArn: ARN, Tags: MAP }],
      untag: ["UntagResource", { ResourceArn: ARN, TagKeys: KEYS }],
    }),
    pulumi: { "appstream/fleet:Fleet": { id: "name", Description: "description" } },
  }),
];
