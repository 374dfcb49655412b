import type * as Sdk from "@aws-sdk/client-codeartifact";
import {
  ARN,
  defineKind,
  defineService,
  KEYS,
  LOWER_PAIRS,
  NAME,
  PARENT,
} from "./machinery/declare";

const codeArtifact = defineService({
  names: ["codeartifact"],
  load: () => require("@aws-sdk/client-codeartifact") as typeof Sdk,
});

export default [
  defineKind({
    name: "codeartifact-repositories",
    description: "CodeArtifact repositories",
    list: codeArtifact.list("ListRepositories", { maxResults: 1000 }, "repositories", "nextToken"),
    arn: "codeartifact:{region}:{account}:repository/{parent}/{name}",
    listedArn: "arn",
    keyElements: { Name: NAME, DomainName: PARENT, Description: "description" },
    createdAt: "createdTime",
    tagging: codeArtifact.tagging({
      read: ["ListTagsForResource", { resourceArn: ARN }, "tags"],
      tag: ["TagResource", { resourceArn: ARN, tags: LOWER_PAIRS }],
      untag: ["UntagResource", { resourceArn: ARN, tagKeys: KEYS }],
    }),
    pulumi: { "codeartifact/repository:Repository": { Name: "repository" } },
  }),
];
