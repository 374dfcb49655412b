import { awsJson } from "../protocols/json";
import { many, pairsOf, Refusal, tagList, type Service } from "../service";
import { tagActions } from "./tag-actions";

const KIND = "dynamodb-tables";
const WRITING = { rate: { perSecond: 5 } };

const { read, tag, untag } = tagActions("ResourceArn", (cx, arn) => cx.getByArn(KIND, arn));

export const dynamodb: Service = {
  name: "dynamodb",
  protocol: awsJson("1.0"),
  errors: { internal: [500, "InternalServerError"] },
  taggingIam: { tag: ["TagResource"], untag: ["UntagResource"] },
  kinds: {
    [KIND]: {
      arn: ({ region, account, id }) => `dynamodb:${region}:${account}:table/${id}`,
      gone: (arn) =>
        new Refusal([400, "ResourceNotFoundException"], `Requested resource not found: ${arn}`),
      refusesWrite: ({ id, state = "ACTIVE" }) =>
        state === "ACTIVE"
          ? undefined
          : new Refusal([400, "ResourceInUseException"], `Table ${id} is in use`),
    },
  },
  actions: {
    ListTables: {
      run(cx) {
        const { items, next } = cx.pageAfter(KIND, {
          token: "ExclusiveStartTableName",
          size: "Limit",
          max: 100,
        });
        return { TableNames: items.map(({ id }) => id), LastEvaluatedTableName: next };
      },
    },
    ListTagsOfResource: read(
      ({ tags }, cx) => {
        const { items, next } = cx.pageOfLists([tagList(tags)], { token: "NextToken", max: 50 });
        return { Tags: items, NextToken: next };
      },
      { rate: { perSecond: 10 } },
    ),
    TagResource: tag((input) => pairsOf(input.Tags), WRITING),
    UntagResource: untag((input) => many(input.TagKeys), WRITING),
  },
};
