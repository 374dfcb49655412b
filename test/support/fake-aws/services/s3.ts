import { createHash } from "node:crypto";
import type { Context } from "../context";
import { restXml } from "../protocols/rest";
import { xmlReply } from "../protocols/xml";
import {
  CREATED,
  pairsOf,
  Refusal,
  tagList,
  type Action,
  type Errors,
  type Pairs,
  type Service,
} from "../service";
import type { Stored } from "../store";

export const S3_ERRORS: Partial<Errors> = {
  throttled: [503, "SlowDown"],
  internal: [500, "InternalError"],
  invalid: [400, "InvalidArgument"],
  expired: [400, "ExpiredToken"],
  unknownKey: [403, "InvalidAccessKeyId"],
  badTag: [400, "InvalidTag"],
  tooManyTags: [400, "BadRequest"],
};

const gone = () => new Refusal([404, "NoSuchBucket"], "The specified bucket does not exist");

/** Names are global. Objects can be shared with other accounts; a bucket's settings are not. */
function bucketOf(cx: Context, { shared = false, anyRegion = false } = {}): Stored {
  const named = cx.world.store.withId("s3-buckets", cx.input.Bucket);
  const bucket = named.find(({ account }) => account === cx.account) ?? named[0];
  if (!bucket) throw gone();
  if (!anyRegion && bucket.region !== cx.region) {
    throw new Refusal(
      [301, "PermanentRedirect"],
      "The bucket you are attempting to access must be addressed using the specified endpoint.",
      { "x-amz-bucket-region": bucket.region },
    );
  }
  const expected = cx.serving.request.headers["x-amz-expected-bucket-owner"] ?? bucket.account;
  if (expected !== bucket.account || (!shared && bucket.account !== cx.account)) {
    throw new Refusal([403, "AccessDenied"], "Access Denied");
  }
  return bucket;
}

export function refuseIfAbac(bucket: Stored) {
  if (!bucket.abac) return;
  throw new Refusal(
    [400, "BadRequest"],
    "This S3 general purpose bucket has attribute-based access control (ABAC) enabled. " +
      "To add tags to this bucket, initiate a TagResource request.",
  );
}

function replaceTags(cx: Context, tags: Pairs) {
  const bucket = bucketOf(cx);
  refuseIfAbac(bucket);
  const wanted = new Map(tags);
  const dropped = [...bucket.tags.keys()].filter((key) => !wanted.has(key));
  if (dropped.some((key) => key.startsWith("aws:"))) {
    throw new Refusal([400, "InvalidTag"], "System tags cannot be removed by requester");
  }
  const own = tags.filter(
    ([key, value]) => !key.startsWith("aws:") || bucket.tags.get(key) !== value,
  );
  cx.write(bucket, own, dropped);
}

function objectsOf(cx: Context) {
  return (bucketOf(cx, { shared: true }).objects ??= new Map<string, Buffer>());
}

function etagOf(body: Buffer) {
  return `"${createHash("md5").update(body).digest("hex")}"`;
}

function listObjects(cx: Context) {
  const objects = objectsOf(cx);
  const {
    prefix = "",
    delimiter,
    "start-after": after = "",
  } = cx.input as Partial<Record<string, string>>;
  const entries = new Map<string, Buffer | undefined>();
  for (const key of [...objects.keys()].sort()) {
    if (!key.startsWith(prefix) || key <= after) continue;
    const cut = delimiter ? key.indexOf(delimiter, prefix.length) : -1;
    if (delimiter && cut >= 0) entries.set(key.slice(0, cut + delimiter.length), undefined);
    else entries.set(key, objects.get(key));
  }
  const paging = { token: "continuation-token", size: "max-keys", max: 1000 };
  const { items, next } = cx.pageOfLists([[...entries]], paging);
  return {
    ListBucketResult: {
      Name: String(cx.input.Bucket),
      Prefix: prefix,
      KeyCount: items.length,
      IsTruncated: next !== undefined,
      NextContinuationToken: next,
      Contents: items.flatMap(([Key, body]) =>
        body ? { Key, Size: body.length, ETag: etagOf(body), LastModified: CREATED } : [],
      ),
      CommonPrefixes: items.flatMap(([Prefix, body]) => (body ? [] : { Prefix })),
    },
  };
}

function listBuckets(cx: Context) {
  const { prefix = "", "bucket-region": region } = cx.input as Partial<Record<string, string>>;
  if (region && region !== cx.region)
    throw cx.invalid("bucket-region must be the endpoint's region");
  const shelves = cx.world.store.shelves("s3-buckets", { account: cx.account, region });
  const keep = (bucket: Stored) => !bucket.removed && bucket.id.startsWith(prefix);
  // Without any parameter there are no pages, and no regions in the answer.
  const paged = Object.keys(cx.input).some((name) => name !== "x-id");
  const { items, next } = paged
    ? cx.pageOver(shelves, { token: "continuation-token", size: "max-buckets", max: 10_000 }, keep)
    : { items: shelves.flatMap((shelf) => shelf.items.filter(keep)), next: undefined };
  const Bucket = items.map(({ id, region, extra }) => ({
    Name: id,
    // Only us-east-1 gives the time of the creation, and not that of the last change.
    CreationDate: (cx.region !== "us-east-1" && extra?.changedAt) || extra?.CreationDate || CREATED,
    BucketRegion: paged ? region : undefined,
  }));
  return { ListAllMyBucketsResult: { Buckets: { Bucket }, ContinuationToken: next } };
}

function onBucket(action: Action): Action {
  return {
    names: (input) => input.Bucket,
    iamResource: (cx) => cx.arn(`s3:::${[cx.input.Bucket, cx.input.Key ?? []].flat().join("/")}`),
    ...action,
  };
}

const LEGACY_LOCATIONS: Readonly<Record<string, string>> = { "us-east-1": "", "eu-west-1": "EU" };

export const s3: Service = {
  name: "s3",
  protocol: {
    ...restXml,
    encodeError: ({ code, message }, RequestId) =>
      xmlReply({ Error: { Code: code, Message: message, RequestId } }),
  },
  errors: S3_ERRORS,
  taggingIam: {
    tag: ["GetBucketTagging", "PutBucketTagging"],
    untag: ["GetBucketTagging", "PutBucketTagging"],
  },
  kinds: { "s3-buckets": { arn: ({ id }) => `s3:::${id}`, gone } },
  actions: {
    ListBuckets: { route: "GET /", iam: "ListAllMyBuckets", run: listBuckets },
    HeadBucket: onBucket({
      route: "HEAD /{Bucket}",
      iam: "ListBucket",
      run(cx) {
        cx.replyHeaders["x-amz-bucket-region"] = bucketOf(cx, { shared: true }).region;
      },
    }),
    GetBucketLocation: onBucket({
      route: "GET /{Bucket}?location",
      run(cx) {
        const { region } = bucketOf(cx, { anyRegion: true });
        // The SDK finds the text only if the element has an attribute, as AWS's has.
        const open = '<LocationConstraint xmlns="http://s3.amazonaws.com/doc/2006-03-01/">';
        return Buffer.from(`${open}${LEGACY_LOCATIONS[region] ?? region}</LocationConstraint>`);
      },
    }),
    GetBucketAbac: onBucket({
      route: "GET /{Bucket}?abac",
      run: (cx) => ({ AbacStatus: { Status: bucketOf(cx).abac ? "Enabled" : "Disabled" } }),
    }),
    GetBucketTagging: onBucket({
      route: "GET /{Bucket}?tagging",
      run(cx) {
        const { tags } = bucketOf(cx);
        if (tags.size === 0) throw new Refusal([404, "NoSuchTagSet"], "The TagSet does not exist");
        return { Tagging: { TagSet: { Tag: tagList(tags) } } };
      },
    }),
    PutBucketTagging: onBucket({
      route: "PUT /{Bucket}?tagging",
      status: 204,
      write: true,
      run(cx) {
        replaceTags(cx, pairsOf(cx.input.TagSet?.Tag));
      },
    }),
    DeleteBucketTagging: onBucket({
      route: "DELETE /{Bucket}?tagging",
      status: 204,
      write: true,
      iam: "PutBucketTagging",
      run(cx) {
        replaceTags(cx, []);
      },
    }),
    ListObjectsV2: onBucket({
      route: "GET /{Bucket}?list-type=2",
      iam: "ListBucket",
      run: listObjects,
    }),
    GetObject: onBucket({
      route: "GET /{Bucket}/{Key+}",
      run(cx) {
        const body = objectsOf(cx).get(cx.input.Key);
        if (!body) throw new Refusal([404, "NoSuchKey"], "The specified key does not exist.");
        cx.replyHeaders.etag = etagOf(body);
        const { range = "", "if-match": wanted = etagOf(body) } = cx.serving.request.headers;
        if (wanted !== etagOf(body))
          throw new Refusal([412, "PreconditionFailed"], "The object has changed");
        const [, first, last] = /^bytes=(\d+)-(\d*)$/.exec(range) ?? [];
        if (first === undefined) return body;
        const part = body.subarray(Number(first), last ? Number(last) + 1 : undefined);
        if (part.length === 0)
          throw new Refusal([416, "InvalidRange"], "The range is not satisfiable");
        cx.replyHeaders["content-range"] =
          `bytes ${first}-${Number(first) + part.length - 1}/${body.length}`;
        return part;
      },
    }),
    PutObject: onBucket({
      route: "PUT /{Bucket}/{Key+}",
      rawBody: true,
      run(cx) {
        const { headers, body } = cx.serving.request;
        const objects = objectsOf(cx);
        if (headers["if-none-match"] === "*" && objects.has(cx.input.Key)) {
          const message = "At least one of the pre-conditions you specified did not hold";
          throw new Refusal([412, "PreconditionFailed"], message);
        }
        objects.set(cx.input.Key, body);
        cx.replyHeaders.etag = etagOf(body);
      },
    }),
  },
};
