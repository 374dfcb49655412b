import type * as Sdk from "@aws-sdk/client-ecs";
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

const ecs = defineService({
  names: ["ecs"],
  load: () => require("@aws-sdk/client-ecs") as typeof Sdk,
  gone: /^\w+NotFoundException:|^(InvalidParameter|Client)Exception:.*(not found|is (stopped|inactive))/,
  final: /^LimitExceededException:/,
});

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
    arn: "ecs:{region}:{account}:task-definition/{id}",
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
