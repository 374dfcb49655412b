import type * as Sdk from "@aws-sdk/client-cognito-identity-provider";
import { ARN, defineKind, defineService, KEYS, MAP } from "./machinery/declare";

const cognito = defineService({
  names: ["cognitoidp", "cognitoidentityprovider"],
  endpointId: "COGNITO_IDENTITY_PROVIDER",
  iamPrefix: "cognito-idp",
  load: () => require("@aws-sdk/client-cognito-identity-provider") as typeof Sdk,
  rates: { TagResource: { perSecond: 5 }, UntagResource: { perSecond: 5 } },
});

export default [
  defineKind({
    name: "cognito-user-pools",
    description: "Cognito user pools",
    list: cognito.list("ListUserPools", { MaxResults: 60 }, "UserPools", "NextToken"),
    id: "Id",
    arn: "cognito-idp:{region}:{account}:userpool/{id}",
    keyElements: ["Name"],
    createdAt: "CreationDate",
    createEvents: { CreateUserPool: "responseElements.userPool.id" },
    tagging: cognito.tagging({
      read: ["ListTagsForResource", { ResourceArn: ARN }, "Tags"],
      tag: ["TagResource", { ResourceArn: ARN, Tags: MAP }],
      untag: ["UntagResource", { ResourceArn: ARN, TagKeys: KEYS }],
    }),
    pulumi: { "cognito/userPool:UserPool": { Name: "name" } },
  }),
];
