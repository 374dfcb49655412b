import type { Context } from "../context";
import { awsJson } from "../protocols/json";
import { many, type Service } from "../service";

/** An entry is the resource's `extra`, under its ARN. */
function described(cx: Context, kind: string, member: string, most: number, arnMember: string) {
  const cluster = cx.get("ecs-clusters", cx.input.cluster);
  const found = cx
    .batch(member, many(cx.input[member]), most)
    .flatMap((name) => cx.find(kind, name) ?? [])
    .filter(({ id }) => id.startsWith(`${cluster.id}/`));
  const entries = found.map(({ arn, extra, tags }) => ({
    [arnMember]: arn,
    ...(cx.input.include?.includes("TAGS") && {
      tags: Array.from(tags, ([key, value]) => ({ key, value })),
    }),
    ...extra,
  }));
  return { [member]: entries };
}

/** A cluster's `extra.hosts` are the ids of its EC2 instances. */
function hostsOf(cx: Context) {
  const { arn, extra } = cx.get("ecs-clusters", cx.input.cluster);
  return many(extra?.hosts as string[]).map((ec2InstanceId, at) => ({
    containerInstanceArn: `${arn.replace(":cluster/", ":container-instance/")}/${at}`,
    ec2InstanceId,
  }));
}

/** The calls that only links make. The others are derived from the declarations. */
export const ecsDescriptions: Service = {
  name: "ecs",
  protocol: awsJson("1.1"),
  actions: {
    DescribeServices: { run: (cx) => described(cx, "ecs-services", "services", 10, "serviceArn") },
    DescribeTasks: { run: (cx) => described(cx, "ecs-tasks", "tasks", 100, "taskArn") },
    ListContainerInstances: {
      run(cx) {
        const paging = { token: "nextToken", size: "maxResults", max: 100 };
        const { items, next } = cx.pageOfLists([hostsOf(cx)], paging);
        return {
          containerInstanceArns: items.map((it) => it.containerInstanceArn),
          nextToken: next,
        };
      },
    },
    DescribeContainerInstances: {
      run(cx) {
        const arns = cx.batch("containerInstances", many(cx.input.containerInstances), 100);
        return {
          containerInstances: hostsOf(cx).filter((it) => arns.includes(it.containerInstanceArn)),
        };
      },
    },
  },
};
