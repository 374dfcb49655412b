import { AwsError, hasFault } from "../aws/calls/aws-error";
import type { Scope } from "../aws/calls/scope";
import type { Target } from "../resources";
import type { Tags } from "../tags";
import { arnPattern } from "./machinery/arn";
import { defineKind, oneByOne } from "./machinery/define-kind";
import { isUnavailableCall } from "./machinery/fallback";
import { tagLimits } from "./machinery/limits";
import { BEANSTALK, TAGGING } from "./machinery/services";
import { fromPairs, toPairs } from "./machinery/tag-shapes";
import { readIndex } from "./machinery/tagging-index";

export const beanstalkEnvironments = defineKind({
  name: "elasticbeanstalk-environments",
  description: "Elastic Beanstalk environments",
  arnPattern: arnPattern("elasticbeanstalk", "environment/"),
  sideEffect: "starts an environment update",
  tagging: {
    service: BEANSTALK,
    limits: tagLimits({
      maxTags: 47,
      maxKeyLength: 127,
      maxValueLength: 255,
      reservedPrefixes: ["elasticbeanstalk:"],
      reservedKeys: ["Name"],
      also: {
        summary: "no empty value",
        refusal: (_key, value) => (value === "" ? "Beanstalk refuses an empty value" : undefined),
      },
    }),
    iam: { read: ["ListTagsForResource"], write: ["AddTags", "RemoveTags"] },
    ...oneByOne({
      read,
      tag: (aws, environment, tags) => retag(aws, environment, tags, []),
      untag: (aws, environment, keys) => retag(aws, environment, new Map(), keys),
    }),
    retag,
  },
  listActions: ["DescribeEnvironments"],
  pages: (aws) =>
    aws.pages(
      BEANSTALK,
      "DescribeEnvironments",
      { IncludeDeleted: false, MaxRecords: 1000 },
      "NextToken",
      (page) => page.NextToken,
    ),
  items: (page) =>
    page.Environments?.filter(({ Status }) => Status !== "Terminating" && Status !== "Terminated"),
  keyElements: ["EnvironmentName", "ApplicationName", "CNAME", "Description"],
  identify: ({ EnvironmentName, EnvironmentArn, Status }) => ({
    id: EnvironmentName,
    arn: EnvironmentArn,
    busy:
      Status === "Ready"
        ? undefined
        : `the environment is ${Status ?? "in an unknown state"}, not Ready`,
  }),
});

/**
 * Beanstalk answers a missing permission with no tags. On AWS every environment has Beanstalk's
 * own, so none means a failed read. On an emulator none can be true, unless the index knows better.
 */
async function read(aws: Scope, environment: Target): Promise<Tags> {
  const { ResourceTags } = await aws.call(BEANSTALK, "ListTagsForResource", {
    ResourceArn: environment.arn,
  });
  const tags = fromPairs(ResourceTags);
  if (tags.size > 0) return tags;
  if (aws.hasCustomEndpoint(BEANSTALK) && !(await indexShowsTags(aws, environment))) return tags;
  const iamAction = "elasticbeanstalk:ListTagsForResource";
  const message = `Beanstalk answered with no tags at all, as it does when ${iamAction} is not allowed`;
  throw new AwsError("denied", message, { iamAction });
}

async function indexShowsTags(aws: Scope, environment: Target): Promise<boolean> {
  // The real index knows nothing of an emulator's environments.
  if (!aws.hasCustomEndpoint(TAGGING)) return false;
  try {
    return Boolean((await readIndex(aws, [environment])).get(environment.id)?.size);
  } catch (error) {
    if (isUnavailableCall(error)) return false;
    throw error;
  }
}

async function retag(
  aws: Scope,
  { arn }: Target,
  tags: Tags,
  keys: readonly string[],
): Promise<void> {
  try {
    await aws.call(BEANSTALK, "UpdateTagsForResource", {
      ResourceArn: arn,
      TagsToAdd: tags.size > 0 ? toPairs(tags) : undefined,
      TagsToRemove: keys.length > 0 ? [...keys] : undefined,
    });
  } catch (error) {
    if (keys.length === 0 || !hasFault(error, "denied")) throw error;
    // One call, two permissions: the error names only that for adding.
    const [add, remove] = ["elasticbeanstalk:AddTags", "elasticbeanstalk:RemoveTags"];
    const needed = tags.size > 0 ? `${add} and ${remove}` : remove;
    throw new AwsError("denied", error.message.replace(add, needed), {
      ...error.details,
      iamAction: remove,
    });
  }
}
