import type * as Sdk from "@aws-sdk/client-codepipeline";
import { ARN, defineKind, defineService, KEYS, LOWER_PAIRS } from "./machinery/declare";

const codePipeline = defineService({
  names: ["codepipeline"],
  load: () => require("@aws-sdk/client-codepipeline") as typeof Sdk,
  contended: /^ConcurrentModificationException:/,
});

export default [
  defineKind({
    name: "codepipeline-pipelines",
    description: "CodePipeline pipelines",
    list: codePipeline.list("ListPipelines", { maxResults: 1000 }, "pipelines", "nextToken"),
    id: "name",
    arn: "codepipeline:{region}:{account}:{id}",
    arnPattern: /^arn:[^:]+:codepipeline:[^:]*:[^:]*:[^:/]+$/,
    resourceType: "codepipeline:pipeline",
    keyElements: ["name"],
    createdAt: "created",
    tagging: codePipeline.tagging({
      read: ["ListTagsForResource", { resourceArn: ARN }, "tags", "nextToken"],
      tag: ["TagResource", { resourceArn: ARN, tags: LOWER_PAIRS }],
      untag: ["UntagResource", { resourceArn: ARN, tagKeys: KEYS }],
    }),
    pulumi: { "codepipeline/pipeline:Pipeline": { id: "name" } },
  }),
];
