import type * as Sdk from "@aws-sdk/client-ecr";
import { ARN, defineKind, defineService, KEYS, PAIRS } from "./machinery/declare";

const ecr = defineService({
  names: ["ecr"],
  load: () => require("@aws-sdk/client-ecr") as typeof Sdk,
  gone: /^RepositoryNotFoundException:/,
});

export default [
  defineKind({
    name: "ecr-repositories",
    description: "Private ECR repositories",
    list: ecr.list("DescribeRepositories", { maxResults: 1000 }, "repositories", "nextToken"),
    id: "repositoryName",
    arn: "ecr:{region}:{account}:repository/{id+}",
    listedArn: "repositoryArn",
    keyElements: ["repositoryName"],
    createdAt: "createdAt",
    createEvents: { CreateRepository: "responseElements.repository.repositoryArn" },
    tagging: ecr.tagging({
      read: ["ListTagsForResource", { resourceArn: ARN }, "tags"],
      tag: ["TagResource", { resourceArn: ARN, tags: PAIRS }],
      untag: ["UntagResource", { resourceArn: ARN, tagKeys: KEYS }],
    }),
    pulumi: { "ecr/repository:Repository": { id: "name" } },
  }),
];
