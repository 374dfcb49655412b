import type { Context } from "../context";
import { ANY_CHARACTERS } from "../limits";
import { query } from "../protocols/query";
import { CREATED, many, Refusal, tagList, type Action, type Service } from "../service";
import type { Stored } from "../store";

const KIND = "autoscaling-groups";
const PAGING = { token: "NextToken", size: "MaxRecords", max: 100, usual: 50 };

interface WireTag {
  ResourceId: string;
  ResourceType?: string;
  Key: string;
  Value?: string;
  PropagateAtLaunch?: string;
}

function tagsOf({ id, tags, propagateAtLaunch = [] }: Stored) {
  return tagList(tags).map((tag) => ({
    ...tag,
    ResourceId: id,
    ResourceType: "auto-scaling-group",
    PropagateAtLaunch: propagateAtLaunch.includes(tag.Key),
  }));
}

function groupsNamed(cx: Context, names: readonly string[]) {
  return names.flatMap((name) => cx.find(KIND, name) ?? []);
}

/** Each tag names its group. */
function writing(write: (cx: Context, group: Stored, tags: WireTag[]) => void): Action {
  const groupNames = (tags: WireTag[]) => [...new Set(tags.map((tag) => tag.ResourceId))];
  return {
    write: true,
    names: (input) => groupNames(many(input.Tags)),
    run(cx) {
      const tags = [...cx.batch("Tags", many<WireTag>(cx.input.Tags), Infinity)];
      if (tags.some((tag) => tag.ResourceType !== "auto-scaling-group")) {
        throw cx.invalid("ResourceType must be auto-scaling-group");
      }
      for (const group of groupNames(tags).map((name) => cx.get(KIND, name))) {
        const own = tags.filter((tag) => tag.ResourceId === group.id);
        write(cx, group, own);
        group.propagateAtLaunch = [
          ...(group.propagateAtLaunch ?? []).filter((key) => own.every(({ Key }) => Key !== key)),
          ...own.filter((tag) => tag.PropagateAtLaunch === "true").map(({ Key }) => Key),
        ].filter((key) => group.tags.has(key));
      }
    },
  };
}

export const autoscaling: Service = {
  name: "autoscaling",
  protocol: query,
  errors: { invalid: [400, "ValidationError"], tooManyTags: [400, "LimitExceeded"] },
  taggingIam: { tag: ["CreateOrUpdateTags"], untag: ["DeleteTags"] },
  kinds: {
    [KIND]: {
      unindexed: true,
      arn: ({ region, account, id }) =>
        `autoscaling:${region}:${account}:autoScalingGroup:00000000-0000-4000-8000-000000000000:autoScalingGroupName/${id}`,
      limits: { characters: ANY_CHARACTERS },
      gone: (name) =>
        new Refusal([400, "ValidationError"], `AutoScalingGroup name not found - ${name}`),
      refusesWrite: ({ id, state }) =>
        state ? new Refusal([400, "ResourceInUse"], `${id} is pending delete`) : undefined,
    },
  },
  actions: {
    DescribeAutoScalingGroups: {
      names: (input) => input.AutoScalingGroupNames,
      iamResource: () => "*",
      run(cx) {
        const names = many(cx.input.AutoScalingGroupNames);
        if (names.length > Number(cx.input.MaxRecords ?? PAGING.usual)) {
          throw cx.invalid("The number of group names exceeds MaxRecords");
        }
        const { items, next } =
          names.length > 0
            ? cx.pageOfLists([groupsNamed(cx, names)], PAGING)
            : cx.page(KIND, PAGING);
        const member = items.map((group) => ({
          AutoScalingGroupName: group.id,
          AutoScalingGroupARN: group.arn,
          CreatedTime: CREATED,
          Status: group.state,
          Tags: { member: tagsOf(group) },
          ...group.extra,
        }));
        return { AutoScalingGroups: { member }, NextToken: next };
      },
    },
    DescribeTags: {
      names: (input) => input.Filters?.[0]?.Values,
      iamResource: () => "*",
      run(cx) {
        const [filter, ...others] = many<{ Name: string; Values: string[] }>(cx.input.Filters);
        if (filter?.Name !== "auto-scaling-group" || others.length > 0) {
          throw new Error("The fake AWS filters Auto Scaling tags only by auto-scaling-group");
        }
        const { items, next } = cx.pageOfLists(groupsNamed(cx, filter.Values).map(tagsOf), PAGING);
        return { Tags: { member: items }, NextToken: next };
      },
    },
    CreateOrUpdateTags: writing((cx, group, tags) => {
      if (tags.some((tag) => tag.PropagateAtLaunch === undefined)) {
        throw cx.invalid("Incomplete tags information: PropagateAtLaunch is missing");
      }
      cx.write(
        group,
        tags.map(({ Key, Value = "" }) => [Key, Value]),
      );
    }),
    DeleteTags: writing((cx, group, tags) => {
      cx.write(
        group,
        [],
        tags.map(({ Key }) => Key),
      );
    }),
  },
};
