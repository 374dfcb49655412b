import type * as Sdk from "@aws-sdk/client-appsync";
import { ARN, defineKind, defineService, KEYS, MAP } from "./machinery/declare";
import { ASCII_ONLY, ASCII_WITHOUT_AT } from "./machinery/limits";

const appsync = defineService({
  names: ["appsync"],
  load: () => require("@aws-sdk/client-appsync") as typeof Sdk,
});

export default [
  defineKind({
    name: "appsync-apis",
    description: "AppSync GraphQL APIs",
    list: appsync.list("ListGraphqlApis", { maxResults: 25 }, "graphqlApis", "nextToken"),
    id: "apiId",
    arn: "appsync:{region}:{account}:apis/{id}",
    listedArn: "arn",
    keyElements: ["name"],
    tagging: appsync.tagging({
      read: ["ListTagsForResource", { resourceArn: ARN }, "tags"],
      tag: ["TagResource", { resourceArn: ARN, tags: MAP }],
      untag: ["UntagResource", { resourceArn: ARN, tagKeys: KEYS }],
      limits: { alphabet: ASCII_ONLY, keyAlphabet: ASCII_WITHOUT_AT },
    }),
    pulumi: { "appsync/graphQLApi:GraphQLApi": { Name: "name" } },
  }),
];
