import type * as Sdk from "@aws-sdk/client-ssm";
import type { Scope } from "../aws/calls/scope";
import { defineKind, defineService, ID, KEYS, PAIRS, refined } from "./machinery/declare";

const ssm = defineService({
  names: ["ssm"],
  load: () => require("@aws-sdk/client-ssm") as typeof Sdk,
  gone: /^InvalidResourceId:/,
  contended: /^TooManyUpdates:/,
});

const parameters = ssm.list("DescribeParameters", { MaxResults: 50 }, "Parameters", "NextToken");

export default [
  defineKind({
    name: "ssm-parameters",
    description: "Systems Manager parameters",
    list: refined(parameters, (aws, page) => [Promise.resolve(page.map((it) => withArn(aws, it)))]),
    id: "Name",
    arn: "ssm:{region}:{account}:parameter/{id+}",
    listedArn: "ARN",
    keyElements: ["Name", "Description"],
    createdAt: ({ Version, LastModifiedDate }) => (Version === 1 ? LastModifiedDate : undefined),
    createEvents: { PutParameter: "requestParameters.name" },
    createIsRepeatable: { version: "responseElements.version" },
    tagging: ssm.tagging({
      read: ["ListTagsForResource", { ResourceType: "Parameter", ResourceId: ID }, "TagList"],
      tag: ["AddTagsToResource", { ResourceType: "Parameter", ResourceId: ID, Tags: PAIRS }],
      untag: [
        "RemoveTagsFromResource",
        { ResourceType: "Parameter", ResourceId: ID, TagKeys: KEYS },
      ],
    }),
    pulumi: { "ssm/parameter:Parameter": { id: "name", Description: "description?" } },
  }),
  defineKind({
    name: "ssm-documents",
    description: "The account's own Systems Manager documents",
    list: ssm.list(
      "ListDocuments",
      { Filters: [{ Key: "Owner", Values: ["Self"] }], MaxResults: 50 },
      "DocumentIdentifiers",
      "NextToken",
    ),
    id: "Name",
    arn: "ssm:{region}:{account}:document/{id}",
    keyElements: ["Name"],
    createdAt: "CreatedDate",
    tagging: ssm.tagging({
      read: ["ListTagsForResource", { ResourceType: "Document", ResourceId: ID }, "TagList"],
      tag: ["AddTagsToResource", { ResourceType: "Document", ResourceId: ID, Tags: PAIRS }],
      untag: [
        "RemoveTagsFromResource",
        { ResourceType: "Document", ResourceId: ID, TagKeys: KEYS },
      ],
    }),
    pulumi: { "ssm/document:Document": { id: "name" } },
  }),
];

/** Older replies have no ARN. In it, a name such as `/a/b` loses its first slash. */
function withArn(aws: Scope, parameter: Sdk.ParameterMetadata): Sdk.ParameterMetadata {
  const resource = `parameter/${parameter.Name?.replace(/^\//, "") ?? ""}`;
  return {
    ARN: `arn:${aws.partition}:ssm:${aws.region}:${aws.accountId}:${resource}`,
    ...parameter,
  };
}
