import type * as Sdk from "@aws-sdk/client-amplify";
import { ARN, defineKind, defineService, KEYS, MAP } from "./machinery/declare";
import { ASCII_WITHOUT_SPACE } from "./machinery/limits";

const amplify = defineService({
  names: ["amplify"],
  load: () => require("@aws-sdk/client-amplify") as typeof Sdk,
});

export default [
  defineKind({
    name: "amplify-apps",
    description: "Amplify apps",
    list: amplify.list("ListApps", { maxResults: 100 }, "apps", "nextToken"),
    id: "appId",
    arn: "amplify:{region}:{account}:apps/{id}",
    listedArn: "appArn",
    keyElements: ["name", "description"],
    createdAt: "createTime",
    tagging: amplify.tagging({
      read: ["ListTagsForResource", { resourceArn: ARN }, "tags"],
      tag: ["TagResource", { resourceArn: ARN, tags: MAP }],
      untag: ["UntagResource", { resourceArn: ARN, tagKeys: KEYS }],
      limits: { keyAlphabet: ASCII_WITHOUT_SPACE },
    }),
    pulumi: { "amplify/app:App": { Name: "name", Description: "description?" } },
  }),
];
