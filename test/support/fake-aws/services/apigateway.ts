import type { Context } from "../context";
import { restJson } from "../protocols/rest";
import {
  CREATED,
  CREATED_SECONDS,
  many,
  Refusal,
  type Action,
  type Kind,
  type Service,
} from "../service";
import type { Stored } from "../store";
import { pairsOfMap, tagActions } from "./tag-actions";

const [REST, V2] = ["apigateway-rest-apis", "apigateway-v2-apis"];

const COMMON = {
  signingName: "apigateway",
  protocol: restJson,
  errors: { invalid: [400, "BadRequestException"] },
} as const;

function kind(path: string): Kind {
  return {
    arn: ({ region, id }) => `apigateway:${region}::/${path}/${id}`,
    gone: (name) =>
      new Refusal([404, "NotFoundException"], `Invalid API identifier specified ${name}`),
  };
}

/** IAM knows API Gateway's calls by their method and path. */
function on(route: string, status?: number): Omit<Action, "run"> {
  return {
    route,
    status,
    iam: route.split(" ")[0],
    iamResource: (cx: Context) =>
      cx.arn(`apigateway:${cx.region}::${cx.serving.request.path.replace(/^\/v2/, "")}`),
  };
}

const tagsOf = ({ tags }: Stored) => ({ tags: Object.fromEntries(tags) });

function summary(api: Stored) {
  const { id, name = id, description, tags, extra } = api;
  return { name, description, ...(tags.size > 0 && tagsOf(api)), ...extra };
}

const restApi = (api: Stored) => ({ id: api.id, createdDate: CREATED_SECONDS, ...summary(api) });
const v2Api = (api: Stored) => ({
  apiId: api.id,
  createdDate: CREATED,
  protocolType: "HTTP",
  ...summary(api),
});

const rest = tagActions("resourceArn", (cx, arn) => cx.getByArn(REST, arn));
const v2 = tagActions("resourceArn", (cx, arn) => cx.getByArn(V2, arn));

export const apigateway: Service = {
  ...COMMON,
  name: "apigateway",
  taggingIam: { tag: ["PUT"], untag: ["DELETE"] },
  kinds: { [REST]: kind("restapis") },
  actions: {
    GetRestApis: {
      ...on("GET /restapis"),
      run(cx) {
        const { items, next } = cx.page(REST, {
          token: "position",
          size: "limit",
          max: 500,
          usual: 25,
        });
        return { item: items.map(restApi), position: next };
      },
    },
    GetRestApi: tagActions("id", (cx, id) => cx.get(REST, id)).read(
      restApi,
      on("GET /restapis/{id}"),
    ),
    GetTags: rest.read(tagsOf, on("GET /tags/{resourceArn}")),
    TagResource: rest.tag((input) => pairsOfMap(input.tags), {
      ...on("PUT /tags/{resourceArn}", 204),
      alsoIam: "PATCH",
    }),
    UntagResource: rest.untag((input) => many(input.tagKeys), {
      ...on("DELETE /tags/{resourceArn}", 204),
      alsoIam: "PATCH",
    }),
  },
};

export const apigatewayv2: Service = {
  ...COMMON,
  name: "apigatewayv2",
  claims: (request) => request.path.startsWith("/v2/"),
  taggingIam: { tag: ["POST"], untag: ["DELETE"] },
  kinds: { [V2]: kind("apis") },
  actions: {
    GetApis: {
      ...on("GET /v2/apis"),
      run(cx) {
        const { items, next } = cx.page(V2, {
          token: "nextToken",
          size: "maxResults",
          max: Infinity,
          usual: 25,
        });
        return { items: items.map(v2Api), nextToken: next };
      },
    },
    GetApi: tagActions("id", (cx, id) => cx.get(V2, id)).read(v2Api, on("GET /v2/apis/{id}")),
    GetTags: v2.read(tagsOf, on("GET /v2/tags/{resourceArn}")),
    // AWS's sources differ on what this needs, so the fake asks for all that any of them names.
    TagResource: v2.tag((input) => pairsOfMap(input.tags), {
      ...on("POST /v2/tags/{resourceArn}", 201),
      iam: () => ["POST", "PUT"],
      alsoIam: "PATCH",
    }),
    UntagResource: v2.untag(
      (input) => many(input.tagKeys),
      on("DELETE /v2/tags/{resourceArn}", 204),
    ),
  },
};
