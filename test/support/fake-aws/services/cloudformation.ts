import type { Context } from "../context";
import { query } from "../protocols/query";
import { CREATED, Refusal, tagList, type Service } from "../service";
import type { Stored } from "../store";
import type { FakeAws, ResourceInput } from "../types";

const KIND = "indexed:cloudformation:stack";
const PAGING = { token: "NextToken", max: 100 };

type Member = readonly [type: string, physicalId: string, status?: string, logicalId?: string];

export function addStack(
  aws: FakeAws,
  name: string,
  members: readonly Member[],
  {
    template,
    rootId,
    ...fields
  }: Partial<ResourceInput> & { template?: string; rootId?: string } = {},
) {
  return aws.add({
    kind: KIND,
    id: `${name}/0000`,
    name,
    extra: { members, template, rootId },
    ...fields,
  });
}

function missing(what: string) {
  return new Refusal([400, "ValidationError"], `Stack ${what} does not exist`);
}

function stackNamed(cx: Context) {
  const { StackName } = cx.input;
  const stack = cx.all(KIND).find(({ arn, name }) => [arn, name].includes(StackName));
  if (!stack) throw missing(`with id ${StackName}`);
  return stack;
}

function membersOf({ extra }: Stored) {
  return (extra!.members as Member[]).map(
    ([type, id, status = "CREATE_COMPLETE", logicalId], at) => ({
      LogicalResourceId: logicalId ?? `Member${at}`,
      PhysicalResourceId: id,
      ResourceType: type,
      ResourceStatus: status,
    }),
  );
}

export const cloudformation: Service = {
  name: "cloudformation",
  protocol: query,
  actions: {
    DescribeStacks: {
      iam: (input) => ["DescribeStacks", ...(input.StackName ? [] : ["ListStacks"])],
      run(cx) {
        const { items, next } = cx.input.StackName
          ? { items: [stackNamed(cx)], next: undefined }
          : cx.page(KIND, PAGING, ({ state }) => state !== "DELETE_COMPLETE");
        const member = items.map(({ arn, name, state = "CREATE_COMPLETE", tags, extra }) => ({
          StackId: arn,
          StackName: name,
          RootId: extra?.rootId,
          StackStatus: state,
          CreationTime: CREATED,
          Tags: { member: tagList(tags) },
        }));
        return { Stacks: { member }, NextToken: next };
      },
    },
    GetTemplate: { run: (cx) => ({ TemplateBody: stackNamed(cx).extra?.template ?? "{}" }) },
    ListStackResources: {
      run(cx) {
        const { items, next } = cx.pageOfLists([membersOf(stackNamed(cx))], PAGING);
        return { StackResourceSummaries: { member: items }, NextToken: next };
      },
    },
    DescribeStackResources: {
      run(cx) {
        const { PhysicalResourceId: id } = cx.input;
        const stack = cx
          .all(KIND)
          .find((it) => membersOf(it).some((one) => one.PhysicalResourceId === id));
        if (!stack) throw missing(`for ${id}`);
        const member = membersOf(stack).map((it) => ({ ...it, StackId: stack.arn }));
        return { StackResources: { member: member.slice(0, 100) } };
      },
    },
  },
};
