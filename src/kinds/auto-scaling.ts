import type { AutoScalingGroup } from "@aws-sdk/client-auto-scaling";
import { AwsError } from "../aws/calls/aws-error";
import type { Scope } from "../aws/calls/scope";
import type { Target } from "../resources";
import { compareText, type Tags } from "../tags";
import { arnPattern } from "./machinery/arn";
import { collect, defineKind, writesOneByOne } from "./machinery/define-kind";
import type { Writable } from "./machinery/kind";
import { ANY_CHARACTER, tagLimits } from "./machinery/limits";
import { AUTO_SCALING } from "./machinery/services";
import { fromPairs, toPairs } from "./machinery/tag-shapes";

export const autoScalingGroups = defineKind({
  name: "autoscaling-groups",
  description: "Auto Scaling groups",
  arnPattern: arnPattern("autoscaling", "autoScalingGroup:"),
  listsTags: true,
  unindexed: true,
  tagging: {
    service: AUTO_SCALING,
    limits: tagLimits({ alphabet: ANY_CHARACTER }),
    iam: { read: [], write: ["CreateOrUpdateTags", "DeleteTags"] },
    batch: { read: 50, keys: 25 },
    async read(aws, targets) {
      const groups = await describe(aws, targets);
      return new Map(
        groups.map((group) => [group.AutoScalingGroupName ?? "", fromPairs(group.Tags)]),
      );
    },
    ...writesOneByOne({
      tag,
      untag: (aws, group, keys) =>
        aws.call(AUTO_SCALING, "DeleteTags", {
          Tags: keys.map((Key) => ({ ...addressOf(group), Key })),
        }),
    }),
  },
  listActions: ["DescribeAutoScalingGroups"],
  pages: (aws) => pagesOf(aws, undefined),
  items: liveGroups,
  keyElements: ["AutoScalingGroupName"],
  identify: (group) => ({
    id: group.AutoScalingGroupName,
    arn: group.AutoScalingGroupARN,
    tags: fromPairs(group.Tags),
    // The journal keeps this, so that undo brings a removed tag back as it was.
    details: { propagating: JSON.stringify(propagatingKeys(group)) },
  }),
});

interface Page {
  readonly AutoScalingGroups: AutoScalingGroup[] | undefined;
}

function pagesOf(aws: Scope, AutoScalingGroupNames: string[] | undefined): AsyncIterable<Page> {
  const input = { AutoScalingGroupNames, MaxRecords: 100 };
  return aws.pages(
    AUTO_SCALING,
    "DescribeAutoScalingGroups",
    input,
    "NextToken",
    (page) => page.NextToken,
  );
}

/** A group has a status only while it is being deleted. */
function liveGroups(page: Page): AutoScalingGroup[] | undefined {
  return page.AutoScalingGroups?.filter(({ Status }) => !Status);
}

function describe(aws: Scope, targets: readonly Target[]): Promise<AutoScalingGroup[]> {
  return collect(
    pagesOf(
      aws,
      targets.map(({ id }) => id),
    ),
    liveGroups,
  );
}

function propagatingKeys({ Tags = [] }: AutoScalingGroup): string[] {
  return Tags.filter((tag) => tag.PropagateAtLaunch)
    .map(({ Key = "" }) => Key)
    .sort(compareText);
}

function addressOf({ id }: Target): { ResourceId: string; ResourceType: string } {
  return { ResourceId: id, ResourceType: "auto-scaling-group" };
}

/** Every write sets `PropagateAtLaunch`, so an overwrite must first learn what it is now. */
async function tag(aws: Scope, target: Writable, tags: Tags): Promise<void> {
  const whenListed = JSON.parse(target.details?.propagating ?? "[]") as string[];
  let now: string[] = [];
  if ([...tags.keys()].some((key) => target.tags.has(key))) {
    const [group] = await describe(aws, [target]);
    if (!group) throw new AwsError("gone", "the group no longer exists");
    now = propagatingKeys(group);
  }
  const Tags = toPairs(tags).map((pair) => ({
    ...addressOf(target),
    ...pair,
    PropagateAtLaunch: (target.tags.has(pair.Key) ? now : whenListed).includes(pair.Key),
  }));
  await aws.call(AUTO_SCALING, "CreateOrUpdateTags", { Tags });
}
