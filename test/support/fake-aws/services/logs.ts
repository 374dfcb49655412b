import { awsJson } from "../protocols/json";
import { CREATED_SECONDS, many, Refusal, type Service } from "../service";
import type { Stored } from "../store";
import { pairsOfMap, tagActions } from "./tag-actions";

const KIND = "cloudwatch-groups";
const LISTING = { perSecond: 10 };
const TAGGING = { rate: { perSecond: 5 } };

const byName = tagActions("logGroupName", (cx, name) => cx.get(KIND, name));
const byArn = tagActions("resourceArn", (cx, arn) => {
  if (arn.endsWith(":*")) throw new Refusal([400, "ValidationException"], "Invalid resourceArn");
  return cx.getByArn(KIND, arn);
});

const tagsOf = ({ tags }: Stored) => ({ tags: Object.fromEntries(tags) });

function summary({ id, arn, extra }: Stored) {
  return { logGroupName: id, logGroupArn: arn, logGroupClass: "STANDARD", ...extra };
}

export const logs: Service = {
  name: "logs",
  protocol: awsJson("1.1"),
  errors: {
    invalid: [400, "InvalidParameterException"],
    tooManyTags: [400, "TooManyTagsException"],
  },
  taggingIam: { tag: ["TagResource"], untag: ["UntagResource"] },
  kinds: {
    [KIND]: {
      arn: ({ region, account, id }) => `logs:${region}:${account}:log-group:${id}`,
      gone: () =>
        new Refusal([400, "ResourceNotFoundException"], "The specified log group does not exist."),
    },
  },
  actions: {
    DescribeLogGroups: {
      rate: LISTING,
      run(cx) {
        const { items, next } = cx.page(
          KIND,
          { token: "nextToken", size: "limit", max: 50 },
          ({ id }) =>
            cx.input.logGroupIdentifiers?.includes(id) ??
            id.startsWith(cx.input.logGroupNamePrefix ?? ""),
        );
        const logGroups = items.map((group) => ({
          arn: `${group.arn}:*`,
          creationTime: CREATED_SECONDS * 1000,
          storedBytes: 0,
          ...summary(group),
        }));
        return { logGroups, nextToken: next };
      },
    },
    ListLogGroups: {
      rate: LISTING,
      run(cx) {
        const { items, next } = cx.page(KIND, {
          token: "nextToken",
          size: "limit",
          max: 1000,
          usual: 50,
        });
        return {
          logGroups: items.map(summary).map((group) => ({ ...group, creationTime: undefined })),
          nextToken: next,
        };
      },
    },
    ListTagsForResource: byArn.read(tagsOf, TAGGING),
    TagResource: byArn.tag((input) => pairsOfMap(input.tags), TAGGING),
    UntagResource: byArn.untag((input) => many(input.tagKeys), TAGGING),
    ListTagsLogGroup: byName.read(tagsOf, TAGGING),
    TagLogGroup: byName.tag((input) => pairsOfMap(input.tags), TAGGING),
    UntagLogGroup: byName.untag((input) => many(input.tags), TAGGING),
  },
};
