import type * as Sdk from "@aws-sdk/client-s3tables";
import { ARN, defineKind, defineService, KEYS, MAP } from "./machinery/declare";

const s3Tables = defineService({
  names: ["s3tables"],
  load: () => require("@aws-sdk/client-s3tables") as typeof Sdk,
  busy: /^ConflictException:/,
});

export default [
  defineKind({
    name: "s3-table-buckets",
    description: "S3 table buckets",
    list: s3Tables.list(
      "ListTableBuckets",
      { maxBuckets: 1000 },
      "tableBuckets",
      "continuationToken",
    ),
    id: "name",
    arn: "s3tables:{region}:{account}:bucket/{id}",
    listedArn: "arn",
    keyElements: ["name"],
    managedBy: ({ type }) => type === "aws" && "S3",
    createdAt: "createdAt",
    tagging: s3Tables.tagging({
      read: ["ListTagsForResource", { resourceArn: ARN }, "tags"],
      tag: ["TagResource", { resourceArn: ARN, tags: MAP }],
      untag: ["UntagResource", { resourceArn: ARN, tagKeys: KEYS }],
    }),
    pulumi: { "s3tables/tableBucket:TableBucket": { id: "name" } },
  }),
];
