import { arnPattern } from "./machinery/arn";
import { defineKind, oneByOne } from "./machinery/define-kind";
import { LAMBDA } from "./machinery/services";
import { fromRecord, toRecord } from "./machinery/tag-shapes";

export const lambdaFunctions = defineKind({
  name: "lambda-functions",
  description: "Lambda functions",
  arnPattern: arnPattern("lambda", "function:"),
  tagging: {
    service: LAMBDA,
    iam: { read: ["ListTags"], write: ["TagResource", "UntagResource"] },
    ...oneByOne({
      read: async (aws, { arn }) =>
        fromRecord((await aws.call(LAMBDA, "ListTags", { Resource: arn })).Tags),
      tag: (aws, { arn }, tags) =>
        aws.call(LAMBDA, "TagResource", { Resource: arn, Tags: toRecord(tags) }),
      untag: (aws, { arn }, TagKeys) =>
        aws.call(LAMBDA, "UntagResource", { Resource: arn, TagKeys }),
    }),
  },
  listActions: ["ListFunctions"],
  pages: (aws) =>
    aws.pages(LAMBDA, "ListFunctions", { MaxItems: 50 }, "Marker", (page) => page.NextMarker),
  items: (page) => page.Functions,
  keyElements: ["FunctionName", "Description"],
  identify: ({ FunctionName, FunctionArn }) => ({ id: FunctionName, arn: FunctionArn }),
});
