import type * as Sdk from "@aws-sdk/client-s3vectors";
import { ARN, defineKind, defineService, KEYS, MAP } from "./machinery/declare";

const s3Vectors = defineService({
  names: ["s3vectors"],
  load: () => require("@aws-sdk/client-s3vectors") as typeof Sdk,
  busy: /^ConflictException:/,
});

export default [
  defineKind({
    name: "s3-vector-buckets",
    description: "S3 vector buckets",
    list: s3Vectors.list("ListVectorBuckets", { maxResults: 500 }, "vectorBuckets", "nextToken"),
    id: "vectorBucketName",
    arn: "s3vectors:{region}:{account}:bucket/{id}",
    listedArn: "vectorBucketArn",
    keyElements: ["vectorBucketName"],
    createdAt: "creationTime",
    tagging: s3Vectors.tagging({
      read: ["ListTagsForResource", { resourceArn: ARN }, "tags"],
      tag: ["TagResource", { resourceArn: ARN, tags: MAP }],
      untag: ["UntagResource", { resourceArn: ARN, tagKeys: KEYS }],
    }),
    pulumi: { "s3/vectorsVectorBucket:VectorsVectorBucket": { id: "vectorBucketName" } },
  }),
];
