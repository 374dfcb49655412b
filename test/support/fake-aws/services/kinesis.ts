import type { Context } from "../context";
import { awsJson } from "../protocols/json";
import { many, Refusal, tagList, type Action, type Service } from "../service";
import type { Stored } from "../store";
import { pairsOfMap, tagActions } from "./tag-actions";

const KIND = "kinesis-streams";
const RATE = { rate: { perSecond: 5 } };

const byArn = tagActions("ResourceARN", (cx, arn) => cx.getByArn(KIND, arn));
const { read, tag, untag } = tagActions("StreamName", (cx) =>
  cx.get(KIND, cx.input.StreamName ?? cx.input.StreamARN),
);
const byEither = (action: Action): Action => ({
  ...action,
  names: (input) => input.StreamName ?? input.StreamARN,
});

/** Its token is the last key, and a page holds ten tags unless more are asked for. */
function pageOfTags({ tags }: Stored, cx: Context) {
  const { ExclusiveStartTagKey: after = "", Limit = 10 } = cx.input;
  if (Limit > 50) throw cx.invalid("Limit must be at most 50");
  const rest = tagList(tags)
    .filter(({ Key }) => Key > after)
    .sort((a, b) => (a.Key < b.Key ? -1 : 1));
  const size = Math.min(Limit, cx.world.options.pageSize);
  return { Tags: rest.slice(0, size), HasMoreTags: rest.length > size };
}

export const kinesis: Service = {
  name: "kinesis",
  protocol: awsJson("1.1"),
  errors: {
    throttled: [400, "LimitExceededException"],
    invalid: [400, "InvalidArgumentException"],
  },
  taggingIam: { tag: ["AddTagsToStream"], untag: ["RemoveTagsFromStream"] },
  kinds: {
    [KIND]: {
      arn: ({ region, account, id }) => `kinesis:${region}:${account}:stream/${id}`,
      limits: { characters: /^[\p{L}\p{Z}\p{N}_.:/=+\-@%]*$/u },
      gone: (name) => new Refusal([400, "ResourceNotFoundException"], `Stream ${name} not found.`),
      refusesWrite: ({ id, state = "ACTIVE" }) =>
        state === "ACTIVE"
          ? undefined
          : new Refusal([400, "ResourceInUseException"], `Stream ${id} is not ACTIVE`),
    },
  },
  actions: {
    ListStreams: {
      ...RATE,
      run(cx) {
        const token = cx.input.NextToken ? "NextToken" : "ExclusiveStartStreamName";
        const { items, next } = cx.pageAfter(KIND, {
          token,
          size: "Limit",
          max: 10_000,
          most: 100,
        });
        return {
          StreamNames: items.map(({ id }) => id),
          StreamSummaries: items.map(({ id, arn, state = "ACTIVE", extra }) => ({
            StreamName: id,
            StreamARN: arn,
            StreamStatus: state,
            ...extra,
          })),
          HasMoreStreams: next !== undefined,
          NextToken: next,
        };
      },
    },
    ListTagsForStream: byEither(read(pageOfTags, RATE)),
    AddTagsToStream: byEither(tag((input) => pairsOfMap(input.Tags), RATE)),
    RemoveTagsFromStream: byEither(untag((input) => many(input.TagKeys), RATE)),
    ListTagsForResource: byArn.read(({ tags }) => ({ Tags: tagList(tags) }), RATE),
    TagResource: byArn.tag((input) => pairsOfMap(input.Tags), RATE),
    UntagResource: byArn.untag((input) => many(input.TagKeys), RATE),
  },
};
