import type * as Sdk from "@aws-sdk/client-cloudwatch-logs";
import { hasFault } from "../aws/calls/aws-error";
import type { Scope } from "../aws/calls/scope";
import type { Target } from "../resources";
import { ARN, defineKind, defineService, ID, KEYS, MAP } from "./machinery/declare";
import { readEach, type TagCalls, writeEach } from "./machinery/define-tagging";
import { listingWithFallback, withFallback } from "./machinery/fallback";
import { collect } from "./machinery/request";
import { required } from "./machinery/tag-shapes";

const logs = defineService({
  names: ["logs", "cloudwatchlogs", "cloudwatchlog"],
  endpointId: "CLOUDWATCH_LOGS",
  load: () => require("@aws-sdk/client-cloudwatch-logs") as typeof Sdk,
  rate: { perSecond: 5 },
  // AWS publishes no rate for ListLogGroups.
  rates: { DescribeLogGroups: { perSecond: 10 }, ListLogGroups: { perSecond: 100 } },
});

const OF_FUNCTION = /^\/aws\/lambda\/([\w-]+)$/;

const described = logs.list("DescribeLogGroups", { limit: 50 }, "logGroups", "nextToken");
const list = listingWithFallback(
  { iamAction: "logs:ListLogGroups", otherwise: "log groups are listed 50 at a time" },
  logs.list("ListLogGroups", { limit: 1000 }, "logGroups", "nextToken"),
  described,
);

/** The older calls. awsRetagger's role allows only these. */
const byName = logs.tagging({
  read: ["ListTagsLogGroup", { logGroupName: ID }, "tags"],
  tag: ["TagLogGroup", { logGroupName: ID, tags: MAP }],
  untag: ["UntagLogGroup", { logGroupName: ID, tags: KEYS }],
});

const tagging = logs.tagging({
  read: ["ListTagsForResource", { resourceArn: ARN }, "tags"],
  tag: ["TagResource", { resourceArn: ARN, tags: MAP }],
  untag: ["UntagResource", { resourceArn: ARN, tagKeys: KEYS }],
  own: (byArn) => ({
    read: readEach(async (aws, it) => {
      const read = either(aws, it, "ListTagsForResource", byArn, (by) => by.read(aws, [it]));
      return required((await read).get(it.id), "the tags of a resource");
    }),
    tag: writeEach((aws, it, tags) =>
      either(aws, it, "TagResource", byArn, (by) => by.tag(aws, [it], tags)),
    ),
    untag: writeEach((aws, it, keys) =>
      either(aws, it, "UntagResource", byArn, (by) => by.untag(aws, [it], keys)),
    ),
  }),
});

export default [
  defineKind({
    name: "cloudwatch-groups",
    description: "CloudWatch log groups",
    list,
    id: "logGroupName",
    // Built, as the listed `arn` ends in `:*`, which the tag calls refuse.
    arn: "logs:{region}:{account}:log-group:{id+}",
    keyElements: ["logGroupName"],
    parents: { "lambda-functions": (group) => OF_FUNCTION.exec(group.logGroupName ?? "")?.[1] },
    createEvents: { CreateLogGroup: "requestParameters.logGroupName" },
    creationTimes: {
      iamAction: "logs:DescribeLogGroups",
      batch: 50,
      async read(aws, groups) {
        const logGroupIdentifiers = groups.map(({ id }) => id);
        const found = await collect(described.pages(aws, { logGroupIdentifiers }));
        return found.map((group) => [group.logGroupName, group.creationTime]);
      },
    },
    tagging,
    pulumi: {
      "cloudwatch/logGroup:LogGroup": { id: "name", mayHaveParent: { idPrefix: "/aws/lambda/" } },
    },
  }),
];

function either<Output>(
  aws: Scope,
  { id }: Target,
  call: string,
  byArn: TagCalls,
  send: (calls: TagCalls) => Promise<Output>,
): Promise<Output> {
  const preferred = (): Promise<Output> =>
    send(byArn).catch((error: unknown) => {
      // A name may hold `#`, which the pattern for ARNs lacks.
      if (id.includes("#") && hasFault(error, "refused")) return send(byName);
      throw error;
    });
  const otherwise = "the deprecated call for log groups is used";
  const shortcut = {
    iamAction: `logs:${call}`,
    otherwise,
    gain: "advisable",
    isWrite: call !== "ListTagsForResource",
  };
  return withFallback(aws, shortcut, preferred, () => send(byName));
}
