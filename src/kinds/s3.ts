import type * as Sdk from "@aws-sdk/client-s3";
import type * as ControlSdk from "@aws-sdk/client-s3-control";
import { hasFault } from "../aws/calls/aws-error";
import type { Scope } from "../aws/calls/scope";
import { messageOf } from "../errors";
import { bucketCalls } from "./machinery/bucket-tagging";
import {
  ACCOUNT,
  ARN,
  defineKind,
  defineService,
  ID,
  KEYS,
  PAIRS,
  refined,
} from "./machinery/declare";

type Located = Sdk.Bucket & { unread?: string };

const s3 = defineService({
  names: ["s3", "s3api"],
  load: () => require("@aws-sdk/client-s3") as typeof Sdk,
  iamActions: { ListBuckets: "ListAllMyBuckets", DeleteBucketTagging: "PutBucketTagging" },
  clientOptions: (endpoint) => ({ forcePathStyle: endpoint !== undefined }),
  gone: /^NoSuchBucket:/,
  contended: /^OperationAborted:/,
});

const control = defineService({
  names: ["s3control"],
  endpointId: "S3_CONTROL",
  iamPrefix: "s3",
  load: () => require("@aws-sdk/client-s3-control") as typeof ControlSdk,
  // The SDK would put the account id before a custom host too, where it leads nowhere.
  clientOptions: (endpoint) =>
    endpoint === undefined ? {} : { endpointProvider: () => ({ url: new URL(endpoint) }) },
  gone: /^NoSuch(Resource|Bucket):/,
  contended: /^OperationAborted:/,
});

const merging = control.tagging({
  read: ["ListTagsForResource", { AccountId: ACCOUNT, ResourceArn: ARN }, "Tags"],
  tag: ["TagResource", { AccountId: ACCOUNT, ResourceArn: ARN, Tags: PAIRS }],
  untag: ["UntagResource", { AccountId: ACCOUNT, ResourceArn: ARN, TagKeys: KEYS }],
});

// Without a parameter, S3 leaves the regions out and refuses accounts with a raised quota.
const buckets = s3.list("ListBuckets", { MaxBuckets: 10_000 }, "Buckets", "ContinuationToken");

export default [
  defineKind({
    name: "s3-buckets",
    description: "S3 general purpose buckets",
    reach: "account",
    list: refined(buckets, (aws, page) => page.map((bucket) => locate(aws, bucket))),
    id: "Name",
    arn: "s3:::{id}",
    keyElements: { BucketName: ID },
    more: ({ BucketRegion: region, unread }) => ({ region, unread }),
    resourceType: "s3:bucket",
    createEvents: { CreateBucket: "requestParameters.bucketName" },
    // The Tagging API, and regions without S3 Control's tag calls, need PutBucketTagging.
    tagging: s3.tagging({
      read: ["GetBucketTagging", { Bucket: ID }, "TagSet"],
      tag: ["PutBucketTagging", { Bucket: ID, Tagging: { TagSet: PAIRS } }],
      untag: ["DeleteBucketTagging", { Bucket: ID }],
      iam: { write: merging.iam.write },
      own: () => bucketCalls(s3, merging),
    }),
    pulumi: { "s3/bucket:Bucket": { id: "bucket" }, "s3/bucketV2:BucketV2": { id: "bucket" } },
  }),
];

/** The bucket with its region, or nothing if it is gone. */
async function locate(aws: Scope, bucket: Sdk.Bucket): Promise<Located[]> {
  if (bucket.BucketRegion) return [bucket];
  try {
    const input = { Bucket: bucket.Name, ExpectedBucketOwner: aws.accountId };
    const { LocationConstraint: location } = await aws.call(s3, "GetBucketLocation", input);
    // The two oldest regions go by other names.
    const region = location === "EU" ? "eu-west-1" : location;
    return [{ ...bucket, BucketRegion: region?.length ? region : "us-east-1" }];
  } catch (error) {
    if (hasFault(error, "stopped")) throw error;
    if (hasFault(error, "gone")) return [];
    return [{ ...bucket, unread: `its region is unknown: ${messageOf(error)}` }];
  }
}
