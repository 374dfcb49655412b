import type * as Sdk from "@aws-sdk/client-ecs";
import type { Scope } from "../aws/calls/scope";
import type { Target } from "../resources";
import type { Description, Facts } from "./links/link";
import { idInArn } from "./machinery/arn";
import {
  ARN,
  defineKind,
  defineService,
  ID,
  KEYS,
  LOWER_PAIRS,
  NAME,
  PARENT,
  PARENT_ARN,
} from "./machinery/declare";
import { listOf } from "./machinery/paths";
import { tagsFrom } from "./machinery/tag-shapes";

const ecs = defineService({
  names: ["ecs"],
  load: () => require("@aws-sdk/client-ecs") as typeof Sdk,
  gone: /^\w+NotFoundException:|^(InvalidParameter|Client)Exception:.*(not found|is (stopped|inactive))/,
  final: /^LimitExceededException:/,
});

type Descriptions = Map<string, Description>;

const include = ["TAGS" as const];
const TASK_DEFINITION = "ecs:{region}:{account}:task-definition/{id}";

const tagging = ecs.tagging({
  read: ["ListTagsForResource", { resourceArn: ARN }, "tags"],
  tag: ["TagResource", { resourceArn: ARN, tags: LOWER_PAIRS }],
  untag: ["UntagResource", { resourceArn: ARN, tagKeys: KEYS }],
});

const ecsClusters = defineKind({
  name: "ecs-clusters",
  description: "ECS clusters",
  list: ecs.list("ListClusters", { maxResults: 100 }, "clusterArns", "nextToken"),
  arn: "ecs:{region}:{account}:cluster/{id}",
  listedArn: ".",
  keyElements: { ClusterName: ID },
  createEvents: { CreateCluster: "responseElements.cluster.clusterArn" },
  createIsRepeatable: true,
  tagging,
  pulumi: { "ecs/cluster:Cluster": { id: "name" } },
});

export default [
  ecsClusters,
  defineKind({
    name: "ecs-services",
    description: "ECS services",
    list: ecs.list(
      "ListServices",
      { cluster: PARENT_ARN, maxResults: 100 },
      "serviceArns",
      "nextToken",
    ),
    per: ecsClusters,
    arn: "ecs:{region}:{account}:service/{parent}/{name}",
    listedArn: ".",
    keyElements: { ServiceName: NAME, ClusterName: PARENT },
    managedBy: hasShortArn,
    parents: { "ecs-clusters": PARENT },
    furtherFacts: { actions: ["ecs:DescribeServices"], batch: 10, read: describeServices },
    createEvents: { CreateService: "responseElements.service.serviceArn" },
    tagging,
    pulumi: { "ecs/service:Service": { ServiceName: "name" } },
  }),
  defineKind({
    name: "ecs-tasks",
    description: "Running ECS tasks",
    list: ecs.list("ListTasks", { cluster: PARENT_ARN, maxResults: 100 }, "taskArns", "nextToken"),
    per: ecsClusters,
    arn: "ecs:{region}:{account}:task/{parent}/{name}",
    listedArn: ".",
    keyElements: { ClusterName: PARENT },
    managedBy: hasShortArn,
    parents: { "ecs-clusters": PARENT },
    furtherFacts: { actions: ["ecs:DescribeTasks"], batch: 100, read: describeTasks },
    createEvents: { RunTask: "responseElements.tasks[].taskArn" },
    tagging,
  }),
  defineKind({
    name: "ecs-task-definitions",
    description: "Active revisions of ECS task definitions",
    list: ecs.list(
      "ListTaskDefinitions",
      { status: "ACTIVE", maxResults: 100 },
      "taskDefinitionArns",
      "nextToken",
    ),
    arn: TASK_DEFINITION,
    listedArn: ".",
    keyElements: { Family: ({ ".": arn }) => /\/([^/:]+)(:\d+)?$/.exec(arn)?.[1] },
    createEvents: { RegisterTaskDefinition: "responseElements.taskDefinition.taskDefinitionArn" },
    tagging,
    pulumi: { "ecs/taskDefinition:TaskDefinition": { Family: "family" } },
  }),
];

/** An ARN of the older format lacks the cluster, and ECS refuses tags on it until it is migrated. */
function hasShortArn({ ".": arn }: { ".": string }): string | false {
  return arn.split("/").length === 2 && "ECS, under an ARN of the older format";
}

/** The ids of services and tasks are `CLUSTER/NAME`, and one call describes those of one cluster. */
function clusterOf([first]: readonly Target[]): string {
  return first?.id.split("/")[0] ?? "";
}

function idOf(cluster: string, arn = ""): string {
  return `${cluster}/${arn.slice(arn.lastIndexOf("/") + 1)}`;
}

async function describeServices(aws: Scope, some: readonly Target[]): Promise<Descriptions> {
  const cluster = clusterOf(some);
  const input = { cluster, services: some.map(({ arn }) => arn), include };
  const { services = [] } = await aws.call(ecs, "DescribeServices", input);
  return new Map(
    services.map(({ serviceArn, loadBalancers, propagateTags = "NONE", tags }) => {
      const targetGroups = loadBalancers?.flatMap(({ targetGroupArn }) => targetGroupArn ?? []);
      const facts = { targetGroups, propagateTags: [propagateTags] };
      return [idOf(cluster, serviceArn), { facts, tags: tags && tagsFrom(tags) }];
    }),
  );
}

async function describeTasks(aws: Scope, some: readonly Target[]): Promise<Descriptions> {
  const cluster = clusterOf(some);
  const input = { cluster, tasks: some.map(({ arn }) => arn), include };
  const { tasks = [] } = await aws.call(ecs, "DescribeTasks", input);
  return new Map(
    tasks.map((task) => [
      idOf(cluster, task.taskArn),
      { facts: factsOfTask(cluster, task), tags: task.tags && tagsFrom(task.tags) },
    ]),
  );
}

function factsOfTask(cluster: string, task: Sdk.Task): Facts {
  const service = /^service:(.+)/.exec(task.group ?? "")?.[1];
  return {
    service: service === undefined ? [] : [`${cluster}/${service}`],
    definition: listOf(idInArn(TASK_DEFINITION, task.taskDefinitionArn ?? "")),
    interfaces: task.attachments
      ?.flatMap(({ details = [] }) => details)
      .flatMap(({ name, value }) => (name === "networkInterfaceId" ? listOf(value) : [])),
  };
}

export const INSTANCE_ACTIONS = ["ecs:ListContainerInstances", "ecs:DescribeContainerInstances"];

/** The EC2 instances that host a cluster. A Batch environment on EKS has no such cluster. */
export async function instancesOf(aws: Scope, cluster: string | undefined): Promise<string[]> {
  if (cluster === undefined) return [];
  const ids: string[] = [];
  const input = { cluster, maxResults: 100 };
  const pages = aws.pages(ecs, "ListContainerInstances", input, "nextToken", (it) => it.nextToken);
  for await (const { containerInstanceArns: containerInstances } of pages) {
    if (!containerInstances?.length) continue;
    const hosts = await aws.call(ecs, "DescribeContainerInstances", {
      cluster,
      containerInstances,
    });
    ids.push(...(hosts.containerInstances ?? []).flatMap((it) => it.ec2InstanceId ?? []));
  }
  return ids;
}
