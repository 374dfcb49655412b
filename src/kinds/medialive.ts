import type * as Sdk from "@aws-sdk/client-medialive";
import { ARN, defineKind, defineService, KEYS, MAP } from "./machinery/declare";

const medialive = defineService({
  names: ["medialive"],
  load: () => require("@aws-sdk/client-medialive") as typeof Sdk,
});

export default [
  defineKind({
    name: "medialive-channels",
    description: "MediaLive channels",
    list: medialive.list("ListChannels", {}, "Channels", "NextToken"),
    skip: { State: ["DELETING", "DELETED"] },
    id: "Id",
    arn: "medialive:{region}:{account}:channel:{id}",
    listedArn: "Arn",
    keyElements: ["Name"],
    tagging: medialive.tagging({
      read: ["ListTagsForResource", { ResourceArn: ARN }, "Tags"],
      tag: ["CreateTags", { ResourceArn: ARN, Tags: MAP }],
      untag: ["DeleteTags", { ResourceArn: ARN, TagKeys: KEYS }],
    }),
    pulumi: { "medialive/channel:Channel": { Name: "name" } },
  }),
];
