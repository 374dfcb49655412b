import { restJson } from "../protocols/rest";
import { many, Refusal, type Service } from "../service";
import { pairsOfMap, tagActions } from "./tag-actions";

const KIND = "lambda-functions";
const PATH = "/2017-03-31/tags/{Resource}";

const { read, tag, untag } = tagActions("Resource", (cx, arn) => cx.getByArn(KIND, arn));

export const lambda: Service = {
  name: "lambda",
  protocol: restJson,
  errors: { invalid: [400, "InvalidParameterValueException"], internal: [500, "ServiceException"] },
  taggingIam: { tag: ["TagResource"], untag: ["UntagResource"] },
  kinds: {
    [KIND]: {
      arn: ({ region, account, id }) => `lambda:${region}:${account}:function:${id}`,
      gone: (arn) => new Refusal([404, "ResourceNotFoundException"], `Function not found: ${arn}`),
      refusesWrite: ({ state }) =>
        state === "Pending"
          ? new Refusal([409, "ResourceConflictException"], "The function is in the state Pending")
          : undefined,
    },
  },
  actions: {
    ListFunctions: {
      route: "GET /2015-03-31/functions",
      run(cx) {
        const { items, next } = cx.page(KIND, {
          token: "Marker",
          size: "MaxItems",
          max: 10_000,
          most: 50,
        });
        const Functions = items.map(({ id, arn, description = "", extra }) => ({
          FunctionName: id,
          FunctionArn: arn,
          Description: description,
          ...extra,
        }));
        return { Functions, NextMarker: next };
      },
    },
    ListTags: read(({ tags }) => ({ Tags: Object.fromEntries(tags) }), { route: `GET ${PATH}` }),
    TagResource: tag((input) => pairsOfMap(input.Tags), { route: `POST ${PATH}`, status: 204 }),
    UntagResource: untag((input) => many(input.tagKeys), { route: `DELETE ${PATH}`, status: 204 }),
  },
};
