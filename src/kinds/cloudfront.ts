import type * as Sdk from "@aws-sdk/client-cloudfront";
import { ARN, defineKind, defineService, KEYS, PAIRS } from "./machinery/declare";
import { ASCII_ONLY } from "./machinery/limits";

const cloudfront = defineService({
  names: ["cloudfront"],
  load: () => require("@aws-sdk/client-cloudfront") as typeof Sdk,
  gone: /^NoSuch(Resource|Distribution):/,
});

const TOKEN = ["Marker", "DistributionList.NextMarker", "DistributionList.IsTruncated"] as const;

export default [
  defineKind({
    name: "cloudfront-distributions",
    description: "CloudFront distributions",
    reach: "global",
    partitions: ["aws", "aws-cn"],
    list: cloudfront.list("ListDistributions", { MaxItems: 100 }, "DistributionList.Items", TOKEN),
    id: "Id",
    arn: "cloudfront::{account}:distribution/{id}",
    listedArn: "ARN",
    keyElements: {
      Id: "Id",
      DomainName: "DomainName",
      "Origins.DomainName": "Origins.Items.DomainName",
      Aliases: "Aliases.Items",
      Comment: "Comment",
    },
    createEvents: {
      CreateDistribution: "responseElements.distribution.id",
      CreateDistributionWithTags: "responseElements.distribution.id",
    },
    tagging: cloudfront.tagging({
      read: ["ListTagsForResource", { Resource: ARN }, "Tags.Items"],
      tag: ["TagResource", { Resource: ARN, Tags: { Items: PAIRS } }],
      untag: ["UntagResource", { Resource: ARN, TagKeys: { Items: KEYS } }],
      alwaysHas: "Tags",
      limits: { alphabet: ASCII_ONLY },
    }),
    pulumi: { "cloudfront/distribution:Distribution": {} },
  }),
];
