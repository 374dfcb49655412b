import type * as Sdk from "@aws-sdk/client-s3";
import type * as ControlSdk from "@aws-sdk/client-s3-control";
import { hasFault } from "../aws/calls/aws-error";
import type { GLOBAL, Scope } from "../aws/calls/scope";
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
import type { Tagging } from "./machinery/define-tagging";
import { collect } from "./machinery/request";

type Located = Sdk.Bucket & { unread?: string };

const S3 = {
  names: ["s3", "s3api"],
  load: () => require("@aws-sdk/client-s3") as typeof Sdk,
  clientOptions: (endpoint?: string) => ({ forcePathStyle: endpoint !== undefined }),
  gone: /^NoSuchBucket:/,
  contended: /^OperationAborted:/,
} as const;

const CONTROL = {
  names: ["s3control"],
  endpointId: "S3_CONTROL",

  load: () => require("@aws-sdk/client-s3-control") as typeof ControlSdk,
  // The SDK would put the account id before a custom host too, where it leads nowhere.
  clientOptions: (endpoint?: string) =>
    endpoint === undefined ? {} : { endpointProvider: () => ({ url: new URL(endpoint) }) },
  gone: /^NoSuch(Resource|Bucket):/,
  contended: /^OperationAborted:/,
} as const;

const s3 = defineService({
  ...S3,
  iamActions: { ListBuckets: "ListAllMyBuckets", DeleteBucketTagging: "PutBucketTagging" },
});

/** Directory buckets share the clients, and have IAM actions of their own. */
const express = defineService({
  ...S3,
  iamPrefix: "s3express",
  iamActions: { ListDirectoryBuckets: "ListAllMyDirectoryBuckets" },
  // AWS's endpoint data leaves its hosts out. These are the regions in S3's user guide.
  knownRegions: ["ap-northeast-1", "eu-north-1", "us-east-1", "us-east-2", "us-west-2"],
  // S3 Express refuses path-style addressing.
  clientOptions: undefined,
});

const [merging, ofDirectories] = ["s3", "s3express"].map((iamPrefix) =>
  defineService({ ...CONTROL, iamPrefix }).tagging({
    read: ["ListTagsForResource", { AccountId: ACCOUNT, ResourceArn: ARN }, "Tags"],
    tag: ["TagResource", { AccountId: ACCOUNT, ResourceArn: ARN, Tags: PAIRS }],
    untag: ["UntagResource", { AccountId: ACCOUNT, ResourceArn: ARN, TagKeys: KEYS }],
  }),
) as [Tagging, Tagging];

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
    createdAt: "CreationDate",
    // Every region but the partition's first reports a bucket's last change as its CreationDate.
    creationTimes: {
      iamAction: "s3:ListAllMyBuckets",
      batch: Infinity,
      read: async (aws) =>
        (await collect(buckets.pages(aws.inRegion("global" satisfies typeof GLOBAL)))).map((it) => [
          it.Name,
          it.CreationDate,
        ]),
    },
    createEvents: { CreateBucket: "requestParameters.bucketName" },
    // In us-east-1, it succeeds on a bucket that the account already owns.
    createIsRepeatable: true,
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
  defineKind({
    name: "s3-directory-buckets",
    description: "S3 directory buckets",
    list: express.list(
      "ListDirectoryBuckets",
      { MaxDirectoryBuckets: 1000 },
      "Buckets",
      "ContinuationToken",
    ),
    // An emulator answers with its general purpose buckets, which must not be sought on the real S3 Control.
    keep: ({ Name = "" }, aws) =>
      /--xa?-s3$/.test(Name) &&
      (!aws.hasCustomEndpoint(express) || aws.hasCustomEndpoint(ofDirectories.service)),
    id: "Name",
    arn: "s3express:{region}:{account}:bucket/{id}",
    keyElements: { BucketName: ID },
    createdAt: "CreationDate",
    tagging: ofDirectories,
    pulumi: { "s3/directoryBucket:DirectoryBucket": { id: "bucket" } },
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
