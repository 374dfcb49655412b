import type * as Sdk from "@aws-sdk/client-lambda";
import { networkOf } from "./links/table";
import { ARN, defineKind, defineService, KEYS, MAP } from "./machinery/declare";

const lambda = defineService({
  names: ["lambda"],
  load: () => require("@aws-sdk/client-lambda") as typeof Sdk,
  sharedRate: { perSecond: 15 },
  busy: /^ResourceConflictException:/,
});

export default [
  defineKind({
    name: "lambda-functions",
    description: "Lambda functions",
    list: lambda.list("ListFunctions", { MaxItems: 50 }, "Functions", ["Marker", "NextMarker"]),
    id: "FunctionName",
    arn: "lambda:{region}:{account}:function:{id}",
    listedArn: "FunctionArn",
    keyElements: ["FunctionName", "Description"],
    facts: {
      logGroup: "LoggingConfig.LogGroup",
      networks: ({ VpcConfig: vpc }) =>
        vpc?.SubnetIds?.map((subnet) => networkOf(subnet, vpc.SecurityGroupIds)),
    },
    createEvents: { CreateFunction20150331: "responseElements.functionArn" },
    tagging: lambda.tagging({
      read: ["ListTags", { Resource: ARN }, "Tags"],
      tag: ["TagResource", { Resource: ARN, Tags: MAP }],
      untag: ["UntagResource", { Resource: ARN, TagKeys: KEYS }],
    }),
    pulumi: { "lambda/function:Function": { id: "name", Description: "description?" } },
  }),
];
