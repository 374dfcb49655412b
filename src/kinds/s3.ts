import type { Bucket } from "@aws-sdk/client-s3";
import { hasFault } from "../aws/calls/aws-error";
import type { Scope } from "../aws/calls/scope";
import { messageOf } from "../errors";
import { arnIn } from "./machinery/arn";
import { defineKind } from "./machinery/define-kind";
import { bucketTagging } from "./machinery/s3-tagging";
import { S3 } from "./machinery/services";

type Located = Bucket & { unread?: string };

export const s3Buckets = defineKind({
  name: "s3-buckets",
  description: "S3 general purpose buckets",
  reach: "account",
  arnPattern: /^arn:[^:]+:s3:::[^/]+$/,
  tagging: bucketTagging,
  listActions: ["ListAllMyBuckets"],
  async *pages(aws) {
    // Without a parameter, S3 leaves the regions out and refuses accounts with a raised quota.
    const pages = aws.pages(
      S3,
      "ListBuckets",
      { MaxBuckets: 10_000 },
      "ContinuationToken",
      (page) => page.ContinuationToken,
    );
    for await (const { Buckets = [] } of pages) {
      yield (await Promise.all(Buckets.map((bucket) => locate(aws, bucket)))).flat();
    }
  },
  items: (buckets) => buckets.map((bucket) => ({ ...bucket, BucketName: bucket.Name })),
  keyElements: ["BucketName"],
  identify: ({ Name, BucketRegion, unread }, aws) => ({
    id: Name,
    arn: arnIn(aws, "s3", Name ?? "", { region: "", accountId: "" }),
    region: BucketRegion,
    unread,
  }),
});

/** The bucket with its region, or nothing if it is gone. */
async function locate(aws: Scope, bucket: Bucket): Promise<Located[]> {
  if (bucket.BucketRegion) return [bucket];
  try {
    const input = { Bucket: bucket.Name, ExpectedBucketOwner: aws.accountId };
    const { LocationConstraint: location } = await aws.call(S3, "GetBucketLocation", input);
    // The two oldest regions go by other names.
    const region = location === "EU" ? "eu-west-1" : location;
    return [{ ...bucket, BucketRegion: region?.length ? region : "us-east-1" }];
  } catch (error) {
    if (hasFault(error, "stopped")) throw error;
    if (hasFault(error, "gone")) return [];
    return [{ ...bucket, unread: `its region is unknown: ${messageOf(error)}` }];
  }
}
