import type * as Sdk from "@aws-sdk/client-s3";
import { AwsError, hasCode, hasFault } from "../../aws/calls/aws-error";
import type { Scope } from "../../aws/calls/scope";
import type { Service } from "../../aws/calls/service";
import type { Target } from "../../resources";
import type { Tags } from "../../tags";
import { rememberWrite, withBucketLock, withRecentWrites } from "./bucket-writes";
import { readEach, type TagCalls, type Tagging, writeEach } from "./define-tagging";
import { allowsStandIn, giveUp, isUnavailableCall } from "./fallback";
import type { Writable } from "./kind";
import { USUAL_LIMITS } from "./limits";
import { required, tagsFrom, toPairs } from "./tag-shapes";

type S3 = Service<typeof Sdk>;

/** One write to one bucket. */
interface Write {
  readonly aws: Scope;
  readonly s3: S3;
  readonly bucket: Writable;
  /** New values by key; `undefined` removes the tag. */
  readonly edits: ReadonlyMap<string, string | undefined>;
  /** That of S3 Control's call. */
  readonly iamAction: string;
}

const OTHERWISE = "a bucket's tags are read, merged and put back as a whole";

/** Writes through S3 Control, and where that fails by replacing the bucket's tag set. */
export function bucketCalls(s3: S3, control: Tagging): TagCalls {
  const send = (write: Write, merge: () => Promise<void>): Promise<void> =>
    withBucketLock(nameOf(write), async () => {
      await mergeOrReplace(write, control.service, merge);
      rememberWrite(nameOf(write), write.bucket.tags, write.edits);
    });
  return {
    read: readEach((aws, bucket) => readBucket(aws, s3, bucket)),
    tag: writeEach((aws, bucket, edits) =>
      send({ aws, s3, bucket, edits, iamAction: "s3:TagResource" }, () =>
        control.tag(aws, [bucket], edits),
      ),
    ),
    untag: writeEach((aws, bucket, keys) => {
      const edits = new Map(keys.map((key) => [key, undefined]));
      return send({ aws, s3, bucket, edits, iamAction: "s3:UntagResource" }, () =>
        control.untag(aws, [bucket], keys),
      );
    }),
  };
}

function addressOf(aws: Scope, bucket: Target): { Bucket: string; ExpectedBucketOwner: string } {
  return { Bucket: bucket.id, ExpectedBucketOwner: aws.accountId };
}

/** Emulators give buckets of one name to several accounts. */
function nameOf({ aws, bucket }: Write): string {
  return `${aws.accountId} ${bucket.arn}`;
}

async function readBucket(aws: Scope, s3: S3, bucket: Target): Promise<Tags> {
  try {
    const { TagSet } = await aws.call(s3, "GetBucketTagging", addressOf(aws, bucket));
    return tagsFrom(required(TagSet, "the bucket's tag set"));
  } catch (error) {
    // The only error that means "no tags". Taking another for it would erase them at the next put.
    if (hasCode(error, "NoSuchTagSet")) return new Map();
    throw error;
  }
}

/**
 * S3 Control merges, so it cannot lose a tag, and ABAC buckets take nothing else. A denial can be
 * for one bucket, so it is tried for every bucket; only an endpoint without it is not asked again.
 */
async function mergeOrReplace(
  write: Write,
  control: Service,
  merge: () => Promise<void>,
): Promise<void> {
  const { aws, s3, iamAction } = write;
  const unsupported = `${iamAction} unsupported`;
  // Buckets on an emulator must not be tagged on the real S3 Control.
  const leadsElsewhere = aws.hasCustomEndpoint(s3) && !aws.hasCustomEndpoint(control);
  if (leadsElsewhere || aws.avoids(unsupported)) return replace(write);
  try {
    await merge();
  } catch (error) {
    // S3 itself settles "gone": a plain S3 endpoint takes S3 Control's path for a bucket's name.
    if (!allowsStandIn(error) && !hasFault(error, "gone")) throw error;
    await replace(write).catch((second: unknown) => {
      const isPutDenied =
        hasFault(second, "denied") && second.details.iamAction === "s3:PutBucketTagging";
      // Of two missing permissions, name the one that is safer to use.
      throw isPutDenied && error.fault === "denied" ? error : second;
    });
    const shortcut = { iamAction, otherwise: OTHERWISE, gain: "faster and safer" };
    if (isUnavailableCall(error))
      giveUp(aws, shortcut, error, error.fault === "denied" ? iamAction : unsupported);
  }
}

function isAbac(error: unknown): error is AwsError {
  return error instanceof AwsError && /attribute-based access control/i.test(error.message);
}

/** S3 has no conditional put, so every attempt rests on a read of its own. */
async function replace(write: Write): Promise<void> {
  const { aws, s3, bucket, edits, iamAction } = write;
  const onlyRemoves = [...edits.values()].every((value) => value === undefined);
  const empties = onlyRemoves && (await readAndMerge(write)).size === 0;
  const merged = async (): Promise<Tags> => {
    const tags = await readAndMerge(write);
    if (empties !== (tags.size === 0)) throw stale();
    return tags;
  };
  try {
    await (empties
      ? aws.call(s3, "DeleteBucketTagging", () => merged().then(() => addressOf(aws, bucket)))
      : aws.call(s3, "PutBucketTagging", async () => ({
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
async function readAndMerge(write: Write): Promise<Tags> {
  const { aws, s3, bucket, edits } = write;
  const live = await readBucket(aws, s3, bucket);
  const tags = withRecentWrites(nameOf(write), live);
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
