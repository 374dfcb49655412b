import type * as Sdk from "@aws-sdk/client-batch";
import { INSTANCE_ACTIONS, instancesOf } from "./ecs";
import { factsOfEach } from "./links/link";
import { ARN, defineKind, defineService, KEYS, MAP } from "./machinery/declare";

const batch = defineService({
  names: ["batch"],
  load: () => require("@aws-sdk/client-batch") as typeof Sdk,
  gone: /^ClientException:.*(not found|does not exist)/,
});

const tagging = batch.tagging({
  read: ["ListTagsForResource", { resourceArn: ARN }, "tags"],
  tag: ["TagResource", { resourceArn: ARN, tags: MAP }],
  untag: ["UntagResource", { resourceArn: ARN, tagKeys: KEYS }],
});

export default [
  defineKind({
    name: "batch-compute-environments",
    description: "Batch compute environments",
    list: batch.list(
      "DescribeComputeEnvironments",
      { maxResults: 100 },
      "computeEnvironments",
      "nextToken",
    ),
    skip: { status: ["DELETING", "DELETED"] },
    id: "computeEnvironmentName",
    arn: "batch:{region}:{account}:compute-environment/{id}",
    listedArn: "computeEnvironmentArn",
    keyElements: ["computeEnvironmentName"],
    tags: "tags",
    facts: { cluster: "ecsClusterArn" },
    furtherFacts: {
      actions: INSTANCE_ACTIONS,
      batch: 1,
      read: factsOfEach(async (aws, { facts }) => ({
        instances: await instancesOf(aws, facts?.cluster?.[0]),
      })),
    },
    tagging,
    pulumi: { "batch/computeEnvironment:ComputeEnvironment": { id: "name" } },
  }),
  defineKind({
    name: "batch-job-queues",
    description: "Batch job queues",
    list: batch.list("DescribeJobQueues", { maxResults: 100 }, "jobQueues", "nextToken"),
    skip: { status: ["DELETING", "DELETED"] },
    id: "jobQueueName",
    arn: "batch:{region}:{account}:job-queue/{id}",
    listedArn: "jobQueueArn",
    keyElements: ["jobQueueName"],
    tags: "tags",
    tagging,
    pulumi: { "batch/jobQueue:JobQueue": { id: "name" } },
  }),
];
