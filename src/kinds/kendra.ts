import type * as Sdk from "@aws-sdk/client-kendra";
import { ARN, defineKind, defineService, KEYS, PAIRS } from "./machinery/declare";

const kendra = defineService({
  names: ["kendra"],
  load: () => require("@aws-sdk/client-kendra") as typeof Sdk,
  busy: /^ResourceUnavailableException:/,
});

export default [
  defineKind({
    name: "kendra-indexes",
    description: "Kendra indexes",
    list: kendra.list(
      "ListIndices",
      { MaxResults: 100 },
      "IndexConfigurationSummaryItems",
      "NextToken",
    ),
    skip: { Status: ["DELETING"] },
    id: "Id",
    arn: "kendra:{region}:{account}:index/{id}",
    keyElements: ["Name"],
    createdAt: "CreatedAt",
    tagging: kendra.tagging({
      read: ["ListTagsForResource", { ResourceARN: ARN }, "Tags"],
      tag: ["TagResource", { ResourceARN: ARN, Tags: PAIRS }],
      untag: ["UntagResource", { ResourceARN: ARN, TagKeys: KEYS }],
    }),
    pulumi: { "kendra/index:Index": { Name: "name" } },
  }),
];
