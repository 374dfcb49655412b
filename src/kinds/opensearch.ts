import type * as Sdk from "@aws-sdk/client-opensearchserverless";
import type * as IngestionSdk from "@aws-sdk/client-osis";
import { ARN, defineKind, defineService, KEYS, LOWER_PAIRS, PAIRS } from "./machinery/declare";

const serverless = defineService({
  names: ["opensearchserverless"],
  iamPrefix: "aoss",
  load: () => require("@aws-sdk/client-opensearchserverless") as typeof Sdk,
  busy: /^ConflictException:/,
});

const ingestion = defineService({
  names: ["osis", "opensearchingestion"],
  load: () => require("@aws-sdk/client-osis") as typeof IngestionSdk,
  final: /^LimitExceededException:/,
});

export default [
  defineKind({
    name: "opensearch-serverless-collections",
    description: "OpenSearch Serverless collections",
    list: serverless.list(
      "ListCollections",
      { maxResults: 100 },
      "collectionSummaries",
      "nextToken",
    ),
    skip: { status: ["DELETING"] },
    id: "name",
    arn: "aoss:{region}:{account}:collection/*",
    listedArn: "arn",
    keyElements: ["name"],
    tagging: serverless.tagging({
      read: ["ListTagsForResource", { resourceArn: ARN }, "tags"],
      tag: ["TagResource", { resourceArn: ARN, tags: LOWER_PAIRS }],
      untag: ["UntagResource", { resourceArn: ARN, tagKeys: KEYS }],
    }),
    pulumi: { "opensearch/serverlessCollection:ServerlessCollection": { id: "name" } },
  }),
  defineKind({
    name: "opensearch-ingestion-pipelines",
    description: "OpenSearch Ingestion pipelines",
    list: ingestion.list("ListPipelines", { MaxResults: 100 }, "Pipelines", "NextToken"),
    skip: { Status: ["DELETING"] },
    id: "PipelineName",
    arn: "osis:{region}:{account}:pipeline/{id}",
    listedArn: "PipelineArn",
    keyElements: ["PipelineName"],
    createdAt: "CreatedAt",
    tagging: ingestion.tagging({
      read: ["ListTagsForResource", { Arn: ARN }, "Tags"],
      tag: ["TagResource", { Arn: ARN, Tags: PAIRS }],
      untag: ["UntagResource", { Arn: ARN, TagKeys: KEYS }],
    }),
    pulumi: { "opensearchingest/pipeline:Pipeline": { id: "pipelineName" } },
  }),
];
