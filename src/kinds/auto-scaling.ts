import type * as Sdk from "@aws-sdk/client-auto-scaling";
import { AwsError } from "../aws/calls/aws-error";
import type { Scope } from "../aws/calls/scope";
import type { Target } from "../resources";
import { compareText, type Tags } from "../tags";
import { defineKind, defineService, ID, KEY } from "./machinery/declare";
import { writeEach } from "./machinery/define-tagging";
import type { Writable } from "./machinery/kind";
import { ANY_CHARACTER } from "./machinery/limits";
import { collect } from "./machinery/request";
import { tagsFrom, toPairs } from "./machinery/tag-shapes";

const autoScaling = defineService({
  names: ["autoscaling"],
  endpointId: "AUTO_SCALING",
  load: () => require("@aws-sdk/client-auto-scaling") as typeof Sdk,
  gone: /^ValidationError:.*(not found|does not exist)/i,
  busy: /^ResourceInUse(Fault)?:/,
  contended: /^ResourceContention(Fault)?:/,
  final: /^LimitExceeded(Fault)?:/,
});

const ResourceType = "auto-scaling-group";
const DESCRIBE = "DescribeAutoScalingGroups";
const list = autoScaling.list(DESCRIBE, { MaxRecords: 100 }, "AutoScalingGroups", "NextToken");

export default [
  defineKind({
    name: "autoscaling-groups",
    description: "Auto Scaling groups",
    list,
    keep: isLive,
    narrowed: (AutoScalingGroupNames) => ({ AutoScalingGroupNames }),
    id: "AutoScalingGroupName",
    arn: "autoscaling:{region}:{account}:autoScalingGroup:*:autoScalingGroupName/{id+}",
    listedArn: "AutoScalingGroupARN",
    keyElements: ["AutoScalingGroupName"],
    tags: "Tags",
    facts: { propagating: propagatingKeys },
    // The journal keeps this, so that undo brings a removed tag back as it was.
    more: (group) => ({ details: { propagating: JSON.stringify(propagatingKeys(group)) } }),
    unindexed: true,
    managedBy: "Operator.Principal",
    createdAt: "CreatedTime",
    createEvents: { CreateAutoScalingGroup: "requestParameters.autoScalingGroupName" },
    tagging: autoScaling.tagging({
      read: [DESCRIBE, { AutoScalingGroupNames: [ID] }, "AutoScalingGroups.Tags", "NextToken"],
      tag: ["CreateOrUpdateTags", { Tags: [{ ResourceId: ID, ResourceType, Key: KEY }] }],
      untag: ["DeleteTags", { Tags: [{ ResourceId: ID, ResourceType, Key: KEY }] }],
      limits: { alphabet: ANY_CHARACTER },
      batch: { read: 50, keys: 25 },
      own: () => ({ read, tag: writeEach(tag) }),
    }),
    pulumi: { "autoscaling/group:Group": { id: "name", tagList: true } },
  }),
];

/** A group has a status only while it is being deleted. */
function isLive({ Status }: Sdk.AutoScalingGroup): boolean {
  return !Status;
}

async function describe(aws: Scope, targets: readonly Target[]): Promise<Sdk.AutoScalingGroup[]> {
  const AutoScalingGroupNames = targets.map(({ id }) => id);
  return (await collect(list.pages(aws, { AutoScalingGroupNames }))).filter(isLive);
}

async function read(aws: Scope, targets: readonly Target[]): Promise<Map<string, Tags>> {
  const groups = await describe(aws, targets);
  return new Map(groups.map((group) => [group.AutoScalingGroupName ?? "", tagsFrom(group.Tags)]));
}

function propagatingKeys({ Tags = [] }: Sdk.AutoScalingGroup): string[] {
  const keys = Tags.filter((tag) => tag.PropagateAtLaunch).map(({ Key = "" }) => Key);
  return keys.sort(compareText);
}

/**
 * Every write sets `PropagateAtLaunch`. A tag keeps it, and a moved one also has it if its source
 * does, so such writes must first learn what it is now.
 */
async function tag(aws: Scope, target: Writable, tags: Tags): Promise<void> {
  const whenListed = JSON.parse(target.details?.propagating ?? "[]") as string[];
  const withSource = (key: string): string[] => [key, target.movedFrom?.get(key) ?? key];
  let now: string[] = [];
  if ([...tags.keys()].flatMap(withSource).some((key) => target.tags.has(key))) {
    const [group] = await describe(aws, [target]);
    if (!group) throw new AwsError("gone", "the group no longer exists");
    now = propagatingKeys(group);
  }
  const propagates = (key: string): boolean =>
    (target.tags.has(key) ? now : whenListed).includes(key);
  const Tags = toPairs(tags).map((pair) => ({
    ...{ ResourceId: target.id, ResourceType, ...pair },
    PropagateAtLaunch: withSource(pair.Key).some(propagates),
  }));
  await aws.call(autoScaling, "CreateOrUpdateTags", { Tags });
}
