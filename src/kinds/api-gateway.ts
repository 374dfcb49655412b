import type { Scope } from "../aws/calls/scope";
import { arnIn, arnPattern } from "./machinery/arn";
import { defineKind, oneByOne } from "./machinery/define-kind";
import type { Kind } from "./machinery/kind";
import { API_GATEWAY, API_GATEWAY_V2 } from "./machinery/services";
import { fromRecord, toRecord } from "./machinery/tag-shapes";

const ANY_REGION = "arn:*:apigateway:*::";
/** An id has ten characters. A `*` would also match the API's stages, methods and integrations. */
const ANY_ID = "?".repeat(10);

/** The actions are HTTP verbs: on `*` they would read API keys and delete APIs. */
function iamFor(collection: string, write: string[]): Kind["iam"] {
  const [list, api, tags] = [
    `${ANY_REGION}/${collection}`,
    `${ANY_REGION}/${collection}/${ANY_ID}`,
    `${ANY_REGION}/tags/*`,
  ];
  return {
    read: ["GET"],
    write,
    resources: {
      "apigateway:GET": [list, api],
      "apigateway:PUT": [tags],
      "apigateway:POST": [tags],
      "apigateway:DELETE": [tags],
      // AWS takes a change of a REST API's tags for a change of the API as well.
      "apigateway:PATCH": [api],
    },
  };
}

function apiArn(aws: Scope, collection: string, id = ""): string {
  return arnIn(aws, "apigateway", `/${collection}/${id}`, { accountId: "" });
}

export const restApis = defineKind({
  name: "apigateway-rest-apis",
  description: "API Gateway REST APIs",
  arnPattern: arnPattern("apigateway", "/restapis/[^/]+$"),
  listsTags: true,
  tagging: {
    service: API_GATEWAY,
    iam: iamFor("restapis", ["PUT", "DELETE", "PATCH"]),
    ...oneByOne({
      read: async (aws, { id }) =>
        fromRecord((await aws.call(API_GATEWAY, "GetRestApi", { restApiId: id })).tags),
      tag: (aws, { arn }, tags) =>
        aws.call(API_GATEWAY, "TagResource", { resourceArn: arn, tags: toRecord(tags) }),
      untag: (aws, { arn }, tagKeys) =>
        aws.call(API_GATEWAY, "UntagResource", { resourceArn: arn, tagKeys }),
    }),
  },
  listActions: ["GET"],
  pages: (aws) =>
    aws.pages(API_GATEWAY, "GetRestApis", { limit: 500 }, "position", (page) => page.position),
  items: (page) =>
    page.items?.map((api) => ({ ...api, Name: api.name, Description: api.description })),
  keyElements: ["Name", "Description"],
  identify: ({ id, tags }, aws) => ({
    id,
    arn: apiArn(aws, "restapis", id),
    tags: fromRecord(tags),
  }),
});

export const v2Apis = defineKind({
  name: "apigateway-v2-apis",
  description: "API Gateway HTTP and WebSocket APIs",
  arnPattern: arnPattern("apigateway", "/apis/[^/]+$"),
  listsTags: true,
  tagging: {
    service: API_GATEWAY_V2,
    iam: iamFor("apis", ["POST", "DELETE"]),
    ...oneByOne({
      read: async (aws, { id }) =>
        fromRecord((await aws.call(API_GATEWAY_V2, "GetApi", { ApiId: id })).Tags),
      tag: (aws, { arn }, tags) =>
        aws.call(API_GATEWAY_V2, "TagResource", { ResourceArn: arn, Tags: toRecord(tags) }),
      untag: (aws, { arn }, TagKeys) =>
        aws.call(API_GATEWAY_V2, "UntagResource", { ResourceArn: arn, TagKeys }),
    }),
  },
  listActions: ["GET"],
  pages: (aws) =>
    aws.pages(
      API_GATEWAY_V2,
      "GetApis",
      { MaxResults: "500" },
      "NextToken",
      (page) => page.NextToken,
    ),
  items: (page) => page.Items,
  keyElements: ["Name", "Description"],
  identify: ({ ApiId: id, Tags }, aws) => ({
    id,
    arn: apiArn(aws, "apis", id),
    tags: fromRecord(Tags),
  }),
});
