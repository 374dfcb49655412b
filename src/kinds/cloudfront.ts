import { arnPattern } from "./machinery/arn";
import { defineKind, oneByOne } from "./machinery/define-kind";
import { CLOUDFRONT } from "./machinery/services";
import { fromPairs, required, toPairs } from "./machinery/tag-shapes";

export const cloudfrontDistributions = defineKind({
  name: "cloudfront-distributions",
  description: "CloudFront distributions",
  reach: "global",
  partitions: ["aws", "aws-cn"],
  arnPattern: arnPattern("cloudfront", "distribution/"),
  tagging: {
    service: CLOUDFRONT,
    iam: { read: ["ListTagsForResource"], write: ["TagResource", "UntagResource"] },
    ...oneByOne({
      async read(aws, { arn }) {
        const { Tags } = await aws.call(CLOUDFRONT, "ListTagsForResource", { Resource: arn });
        return fromPairs(required(Tags, "the distribution's tags").Items);
      },
      tag: (aws, { arn }, tags) =>
        aws.call(CLOUDFRONT, "TagResource", { Resource: arn, Tags: { Items: toPairs(tags) } }),
      untag: (aws, { arn }, keys) =>
        aws.call(CLOUDFRONT, "UntagResource", { Resource: arn, TagKeys: { Items: keys } }),
    }),
  },
  listActions: ["ListDistributions"],
  pages: (aws) =>
    aws.pages(
      CLOUDFRONT,
      "ListDistributions",
      { MaxItems: 100 },
      "Marker",
      ({ DistributionList: list }) => (list?.IsTruncated === false ? undefined : list?.NextMarker),
    ),
  items: (page) =>
    page.DistributionList?.Items?.map((distribution) => ({
      ...distribution,
      "Origins.DomainName": distribution.Origins?.Items?.map((origin) => origin.DomainName),
      Aliases: distribution.Aliases?.Items,
    })),
  keyElements: ["Id", "DomainName", "Origins.DomainName", "Aliases", "Comment"],
  identify: ({ Id, ARN }) => ({ id: Id, arn: ARN }),
});
