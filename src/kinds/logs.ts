import { hasFault } from "../aws/calls/aws-error";
import type { Scope } from "../aws/calls/scope";
import type { Target } from "../resources";
import { arnIn, arnPattern } from "./machinery/arn";
import { defineKind, oneByOne, parentsOf } from "./machinery/define-kind";
import { pagesWithFallback, withFallback } from "./machinery/fallback";
import { LOGS } from "./machinery/services";
import { fromRecord, toRecord } from "./machinery/tag-shapes";

interface Page {
  readonly logGroups?: { readonly logGroupName?: string | undefined }[] | undefined;
}

const next = (page: { nextToken?: string | undefined }): string | undefined => page.nextToken;

export const cloudwatchGroups = defineKind({
  name: "cloudwatch-groups",
  description: "CloudWatch log groups",
  arnPattern: arnPattern("logs", "log-group:"),
  parentKinds: ["lambda-functions"],
  tagging: {
    service: LOGS,
    iam: { read: ["ListTagsForResource"], write: ["TagResource", "UntagResource"] },
    ...oneByOne({
      async read(aws, group) {
        const { tags } = await byArnOrName(aws, group, "ListTagsForResource", {
          byArn: (resourceArn) => aws.call(LOGS, "ListTagsForResource", { resourceArn }),
          byName: (logGroupName) => aws.call(LOGS, "ListTagsLogGroup", { logGroupName }),
        });
        return fromRecord(tags);
      },
      tag: (aws, group, tags) =>
        byArnOrName(aws, group, "TagResource", {
          byArn: (resourceArn) =>
            aws.call(LOGS, "TagResource", { resourceArn, tags: toRecord(tags) }),
          byName: (logGroupName) =>
            aws.call(LOGS, "TagLogGroup", { logGroupName, tags: toRecord(tags) }),
        }),
      untag: (aws, group, keys) =>
        byArnOrName(aws, group, "UntagResource", {
          byArn: (resourceArn) => aws.call(LOGS, "UntagResource", { resourceArn, tagKeys: keys }),
          byName: (logGroupName) => aws.call(LOGS, "UntagLogGroup", { logGroupName, tags: keys }),
        }),
    }),
  },
  listActions: ["ListLogGroups"],
  pages: (aws) =>
    pagesWithFallback<Page>(
      aws,
      { iamAction: "logs:ListLogGroups", otherwise: "log groups are listed 50 at a time" },
      () => aws.pages(LOGS, "ListLogGroups", { limit: 1000 }, "nextToken", next),
      () => aws.pages(LOGS, "DescribeLogGroups", { limit: 50 }, "nextToken", next),
    ),
  items: (page) => page.logGroups?.map((group) => ({ LogGroupName: group.logGroupName })),
  keyElements: ["LogGroupName"],
  identify: ({ LogGroupName: id }, aws) => ({
    id,
    // Built, as the listed `arn` ends in `:*`, which the tag calls refuse.
    arn: arnIn(aws, "logs", `log-group:${id ?? ""}`),
    parents: parentsOf("lambda-functions", /^\/aws\/lambda\/([\w-]+)$/.exec(id ?? "")?.[1]),
  }),
});

/** The older calls take a name. awsRetagger's role allows only those. */
function byArnOrName<Output>(
  aws: Scope,
  { id, arn }: Target,
  action: string,
  calls: { byArn: (arn: string) => Promise<Output>; byName: (name: string) => Promise<Output> },
): Promise<Output> {
  const byName = (): Promise<Output> => calls.byName(id);
  const byArn = (): Promise<Output> =>
    calls.byArn(arn).catch((error: unknown) => {
      // A name may hold `#`, which the pattern for ARNs lacks.
      if (id.includes("#") && hasFault(error, "refused")) return byName();
      throw error;
    });
  const shortcut = {
    iamAction: `logs:${action}`,
    otherwise: "the deprecated call for log groups is used",
    gain: "advisable",
  };
  return withFallback(aws, shortcut, byArn, byName);
}
