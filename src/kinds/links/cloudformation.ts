import type * as Sdk from "@aws-sdk/client-cloudformation";
import { hasFault } from "../../aws/calls/aws-error";
import type { Scope } from "../../aws/calls/scope";
import type { Tags } from "../../tags";
import { defineService } from "../machinery/declare";
import { actionsOf } from "../machinery/define-tagging";
import type { Listing } from "../machinery/kind-spec";
import { collect } from "../machinery/request";
import { required, tagsFrom } from "../machinery/tag-shapes";

export const cloudFormation = defineService({
  names: ["cloudformation"],
  load: () => require("@aws-sdk/client-cloudformation") as typeof Sdk,
  rate: { perSecond: 10 },
  gone: /^ValidationError:.*does not exist/,
});

const stacks = cloudFormation.list("DescribeStacks", {}, "Stacks", "NextToken");
const members = cloudFormation.list(
  "ListStackResources",
  { StackName: "" },
  "StackResourceSummaries",
  "NextToken",
);
const neighbours = cloudFormation.list("DescribeStackResources", {}, "StackResources");

export const STACK_ACTIONS = [
  ...actionsOf([stacks, members, neighbours].flatMap(({ requests }) => requests)),
  // DescribeStacks needs this as well when it names no stack.
  "cloudformation:ListStacks",
];

export interface Stack {
  readonly id: string;
  readonly name: string;
  /** For a nested stack, the id of the stack at the top. */
  readonly rootId?: string;
  readonly tags: Tags;
}

export interface StackMember {
  readonly stackId: string;
  readonly logicalId: string;
  readonly type: string;
  /** Its `PhysicalResourceId`. */
  readonly name: string;
}

/** Every stack, or the one with this id. A deleted stack answers to its id for 90 days. */
export async function listStacks(aws: Scope, StackName?: string): Promise<Stack[]> {
  return (await unlessGone(aws, stacks, { StackName }))
    .filter(({ StackStatus }) => StackStatus !== "DELETE_COMPLETE")
    .map((stack) => ({
      id: required(stack.StackId, "the id of a stack"),
      name: required(stack.StackName, "the name of a stack"),
      rootId: stack.RootId,
      tags: tagsFrom(stack.Tags),
    }));
}

export async function membersOf(aws: Scope, StackId: string): Promise<StackMember[]> {
  const found = await unlessGone(aws, members, { StackName: StackId });
  return found.flatMap((member) => liveMember({ ...member, StackId }));
}

/** The first 100 members of some stack that has a member with this name. */
export async function neighboursOf(aws: Scope, PhysicalResourceId: string): Promise<StackMember[]> {
  return (await unlessGone(aws, neighbours, { PhysicalResourceId })).flatMap(liveMember);
}

function liveMember(member: Partial<Sdk.StackResource>): StackMember[] {
  const { StackId: stackId, ResourceType: type, PhysicalResourceId: name } = member;
  const { LogicalResourceId: logicalId = "" } = member;
  const hasLeft = ["DELETE_COMPLETE", "DELETE_SKIPPED"].includes(member.ResourceStatus ?? "");
  return stackId && type && name && !hasLeft ? [{ stackId, logicalId, type, name }] : [];
}

async function unlessGone<Item>(aws: Scope, list: Listing<Item>, input: object): Promise<Item[]> {
  try {
    return await collect(list.pages(aws, input));
  } catch (error) {
    if (hasFault(error, "gone", "not-offered")) return [];
    throw error;
  }
}
