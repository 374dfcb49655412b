import type * as Sdk from "@aws-sdk/client-lightsail";
import { defineKind, defineService, ID, KEYS, LOWER_PAIRS } from "./machinery/declare";

const lightsail = defineService({
  names: ["lightsail"],
  load: () => require("@aws-sdk/client-lightsail") as typeof Sdk,
});

export default [
  defineKind({
    name: "lightsail-instances",
    description: "Lightsail instances",
    list: lightsail.list("GetInstances", {}, "instances", ["pageToken", "nextPageToken"]),
    id: "name",
    arn: "lightsail:{region}:{account}:Instance/*",
    listedArn: "arn",
    keyElements: ["name"],
    tags: "tags",
    createdAt: "createdAt",
    tagging: lightsail.tagging({
      read: ["GetInstance", { instanceName: ID }, "instance.tags"],
      tag: ["TagResource", { resourceName: ID, tags: LOWER_PAIRS }],
      untag: ["UntagResource", { resourceName: ID, tagKeys: KEYS }],
      alwaysHas: "instance",
    }),
    pulumi: { "lightsail/instance:Instance": { id: "name" } },
  }),
];
