import type * as Sdk from "@aws-sdk/client-api-gateway";
import type * as SdkV2 from "@aws-sdk/client-apigatewayv2";
import { ARN, defineKind, defineService, ID, KEYS, MAP, NAME, PARENT } from "./machinery/declare";
import type { Kind } from "./machinery/kind";
import type { PulumiType } from "./machinery/pulumi-type";

const sharedRate = { perSecond: 10, burst: 40 };

const tagActions = (verb: string): Record<string, string> => ({
  TagResource: verb,
  UntagResource: "DELETE",
});

const v1 = defineService({
  names: ["apigateway"],
  endpointId: "API_GATEWAY",
  load: () => require("@aws-sdk/client-api-gateway") as typeof Sdk,
  iamActions: {
    GetRestApis: "GET",
    GetRestApi: "GET",
    GetStages: "GET",
    GetStage: "GET",
    ...tagActions("PUT"),
  },
  sharedRate,
  busy: /^ConflictException:/,
});

const v2 = defineService({
  names: ["apigatewayv2"],
  iamPrefix: "apigateway",
  load: () => require("@aws-sdk/client-apigatewayv2") as typeof SdkV2,
  iamActions: { GetApis: "GET", GetApi: "GET", ...tagActions("POST") },
  sharedRate,
  busy: /^ConflictException:/,
});

/** An id has ten characters. A `*` would also match the API's stages, methods and integrations. */
const ANY_ID = "?".repeat(10);

/** The actions are HTTP verbs: on `*` they would read API keys and delete APIs. */
function resourcesOf(
  collection: string,
  id = ANY_ID,
  parents: string[] = [],
): Kind["iam"]["resources"] {
  const [list, tags] = [`arn:*:apigateway:*::/${collection}`, "arn:*:apigateway:*::/tags/*"];
  return {
    "apigateway:GET": [...parents, list, `${list}/${id}`],
    "apigateway:PUT": [tags],
    "apigateway:POST": [tags],
    "apigateway:DELETE": [tags],
    "apigateway:PATCH": [`${list}/${id}`],
  };
}

const api: PulumiType = {
  Name: "name",
  Description: { input: "description", unless: "body", test: (body) => body != null },
};

const restApis = defineKind({
  name: "apigateway-rest-apis",
  description: "API Gateway REST APIs",
  list: v1.list("GetRestApis", { limit: 500 }, "items", "position"),
  id: "id",
  arn: "apigateway:{region}::/restapis/{id}",
  keyElements: ["name", "description"],
  tags: "tags",
  createdAt: "createdDate",
  createEvents: { CreateRestApi: "responseElements.id" },
  tagging: v1.tagging({
    read: ["GetRestApi", { restApiId: ID }, "tags"],
    tag: ["TagResource", { resourceArn: ARN, tags: MAP }],
    untag: ["UntagResource", { resourceArn: ARN, tagKeys: KEYS }],
    // AWS takes a change of a REST API's tags for a change of the API as well.
    iam: { write: ["apigateway:PATCH"], resources: resourcesOf("restapis") },
  }),
  pulumi: { "apigateway/restApi:RestApi": api },
});

export default [
  restApis,
  defineKind({
    name: "apigateway-stages",
    description: "Stages of API Gateway REST APIs",
    list: v1.list("GetStages", { restApiId: PARENT }, "item"),
    per: restApis,
    id: "stageName",
    arn: "apigateway:{region}::/restapis/{parent}/stages/{name}",
    resourceType: "apigateway:restapis/stages",
    keyElements: ["stageName", "description"],
    tags: "tags",
    parents: { "apigateway-rest-apis": PARENT },
    createdAt: "createdDate",
    tagging: v1.tagging({
      read: ["GetStage", { restApiId: PARENT, stageName: NAME }, "tags"],
      tag: ["TagResource", { resourceArn: ARN, tags: MAP }],
      untag: ["UntagResource", { resourceArn: ARN, tagKeys: KEYS }],
      iam: {
        write: ["apigateway:PATCH"],
        resources: resourcesOf(`restapis/${ANY_ID}/stages`, "*", ["arn:*:apigateway:*::/restapis"]),
      },
    }),
    pulumi: { "apigateway/stage:Stage": { StageName: "stageName", Description: "description?" } },
  }),
  defineKind({
    name: "apigateway-v2-apis",
    description: "API Gateway HTTP and WebSocket APIs",
    list: v2.list("GetApis", { MaxResults: "500" }, "Items", "NextToken"),
    id: "ApiId",
    arn: "apigateway:{region}::/apis/{id}",
    keyElements: ["Name", "Description"],
    tags: "Tags",
    managedBy: ({ ApiGatewayManaged }) => ApiGatewayManaged && "API Gateway",
    createdAt: "CreatedDate",
    createEvents: { CreateApi: "responseElements.apiId" },
    tagging: v2.tagging({
      read: ["GetApi", { ApiId: ID }, "Tags"],
      tag: ["TagResource", { ResourceArn: ARN, Tags: MAP }],
      untag: ["UntagResource", { ResourceArn: ARN, TagKeys: KEYS }],
      // CloudFormation's schema names these two as well for tagging such an API.
      iam: { write: ["apigateway:PUT", "apigateway:PATCH"], resources: resourcesOf("apis") },
    }),
    pulumi: { "apigatewayv2/api:Api": api },
  }),
];
