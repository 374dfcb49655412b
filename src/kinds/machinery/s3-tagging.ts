import { AwsError, hasCode, hasFault } from "../../aws/calls/aws-error";
import type { Scope } from "../../aws/calls/scope";
import type { Target } from "../../resources";
import type { Tags } from "../../tags";
import { rememberWrite, withBucketLock, withRecentWrites } from "./bucket-writes";
import { oneByOne, type Tagging } from "./define-kind";
import { giveUp, isUnavailableCall } from "./fallback";
import type { Writable } from "./kind";
import { USUAL_LIMITS } from "./limits";
import { S3, S3_CONTROL } from "./services";
import { fromPairs, required, toPairs } from "./tag-shapes";

/** New values by key; `undefined` removes the tag. */
type Edits = ReadonlyMap<string, string | undefined>;

const OTHERWISE = "a bucket's tags are read, merged and put back as a whole";

export const bucketTagging: Tagging = {
  service: S3,
  // The Tagging API, and regions without S3 Control's tag calls, need PutBucketTagging.
  iam: { read: ["GetBucketTagging"], write: ["TagResource", "UntagResource", "PutBucketTagging"] },
  ...oneByOne({
    read: readBucket,
    tag: (aws, bucket, tags) =>
      write(aws, bucket, tags, "s3:TagResource", () =>
        aws.call(S3_CONTROL, "TagResource", {
          AccountId: aws.accountId,
          ResourceArn: bucket.arn,
          Tags: toPairs(tags),
        }),
      ),
    untag: (aws, bucket, keys) =>
      write(aws, bucket, new Map(keys.map((key) => [key, undefined])), "s3:UntagResource", () =>
        aws.call(S3_CONTROL, "UntagResource", {
          AccountId: aws.accountId,
          ResourceArn: bucket.arn,
          TagKeys: keys,
        }),
      ),
  }),
};

function addressOf(aws: Scope, bucket: Target): { Bucket: string; ExpectedBucketOwner: string } {
  return { Bucket: bucket.id, ExpectedBucketOwner: aws.accountId };
}

/** Emulators give buckets of one name to several accounts. */
function nameOf(aws: Scope, bucket: Target): string {
  return `${aws.accountId} ${bucket.arn}`;
}

async function readBucket(aws: Scope, bucket: Target): Promise<Tags> {
  try {
    const { TagSet } = await aws.call(S3, "GetBucketTagging", addressOf(aws, bucket));
    return fromPairs(required(TagSet, "the bucket's tag set"));
  } catch (error) {
    // The only error that means "no tags". Taking another for it would erase them at the next put.
    if (hasCode(error, "NoSuchTagSet")) return new Map();
    throw error;
  }
}

function write(...args: Parameters<typeof mergeOrReplace>): Promise<void> {
  const [aws, bucket, edits] = args;
  return withBucketLock(nameOf(aws, bucket), async () => {
    await mergeOrReplace(...args);
    rememberWrite(nameOf(aws, bucket), bucket.tags, edits);
  });
}

/**
 * S3 Control merges, so it cannot lose a tag, and ABAC buckets take nothing else. A denial can be
 * for one bucket, so it is tried for every bucket; only an endpoint without it is not asked again.
 */
async function mergeOrReplace(
  aws: Scope,
  bucket: Writable,
  edits: Edits,
  iamAction: string,
  merge: () => Promise<unknown>,
): Promise<void> {
  const unsupported = `${iamAction} unsupported`;
  // Buckets on an emulator must not be tagged on the real S3 Control.
  const leadsElsewhere = aws.hasCustomEndpoint(S3) && !aws.hasCustomEndpoint(S3_CONTROL);
  if (leadsElsewhere || aws.avoids(unsupported)) return replace(aws, bucket, edits, iamAction);
  try {
    await merge();
  } catch (error) {
    // S3 itself settles "gone": a plain S3 endpoint takes S3 Control's path for a bucket's name.
    if (!hasFault(error, "denied", "unsupported", "gone")) throw error;
    await replace(aws, bucket, edits, iamAction).catch((second: unknown) => {
      const isPutDenied =
        hasFault(second, "denied") && second.details.iamAction === "s3:PutBucketTagging";
      // Of two missing permissions, name the one that is safer to use.
      throw isPutDenied && error.fault === "denied" ? error : second;
    });
    const shortcut = { iamAction, otherwise: OTHERWISE, gain: "faster and safer" };
    if (isUnavailableCall(error))
      giveUp(aws, shortcut, error, error.fault === "unsupported" ? unsupported : iamAction);
  }
}

function isAbac(error: unknown): error is AwsError {
  return error instanceof AwsError && /attribute-based access control/i.test(error.message);
}

/** S3 has no conditional put, so every attempt rests on a read of its own. */
async function replace(
  aws: Scope,
  bucket: Writable,
  edits: Edits,
  iamAction: string,
): Promise<void> {
  const onlyRemoves = [...edits.values()].every((value) => value === undefined);
  const empties = onlyRemoves && (await readAndMerge(aws, bucket, edits)).size === 0;
  const merged = async (): Promise<Tags> => {
    const tags = await readAndMerge(aws, bucket, edits);
    if (empties !== (tags.size === 0)) throw stale();
    return tags;
  };
  try {
    await (empties
      ? aws.call(S3, "DeleteBucketTagging", () => merged().then(() => addressOf(aws, bucket)))
      : aws.call(S3, "PutBucketTagging", async () => ({
          ...addressOf(aws, bucket),
          Tagging: { TagSet: toPairs(await merged()) },
        })));
  } catch (error) {
    if (!isAbac(error)) throw error;
    const message = `the bucket uses attribute-based access control, so only S3 Control can change its tags: allow ${iamAction}`;
    throw new AwsError("denied", message, { ...error.details, iamAction });
  }
}

/** The live tags with the edits made. `aws:` tags stay in: S3 refuses a set without them. */
async function readAndMerge(aws: Scope, bucket: Writable, edits: Edits): Promise<Tags> {
  const live = await readBucket(aws, bucket);
  const tags = withRecentWrites(nameOf(aws, bucket), live);
  for (const [key, wanted] of edits) {
    if (live.get(key) !== bucket.tags.get(key) && live.get(key) !== wanted) throw stale();
    if (wanted === undefined) tags.delete(key);
    else tags.set(key, wanted);
  }
  const count = [...tags.keys()].filter((key) => !USUAL_LIMITS.isReserved(key)).length;
  if (count > USUAL_LIMITS.maxTags && tags.size > live.size) throw stale();
  return tags;
}

function stale(): AwsError {
  return new AwsError("stale", "the bucket's tags changed while they were being written");
}
