import type * as Sdk from "@aws-sdk/client-s3";
import { hasCode } from "./calls/aws-error";
import type { Scope } from "./calls/scope";
import type { Service } from "./calls/service";

type Received = Pick<Sdk.GetObjectCommandOutput, "Body"> & { content?: Uint8Array };

interface Entry {
  readonly key: string;
  readonly bytes: number;
}

const OBJECTS: Service<typeof Sdk> = {
  names: ["s3", "s3api"],
  endpointId: "S3",
  iamPrefix: "s3",
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- Loaded at the first call.
  load: () => require("@aws-sdk/client-s3") as typeof Sdk,
  client: "S3Client",
  writes: ["PutObject"],
  iamActions: { ListObjectsV2: "ListBucket" },
  // The bucket may be in any region, and in another account.
  clientOptions: (endpoint) => ({ forcePathStyle: Boolean(endpoint), followRegionRedirects: true }),
  async receive(output: Received) {
    output.content = await output.Body?.transformToByteArray();
  },
};

/** Objects in an S3 bucket. */
export class BucketFolder {
  constructor(
    private readonly aws: Scope,
    private readonly bucket: string,
  ) {}

  /** The names of the objects and folders directly under `prefix`. */
  async names(prefix: string): Promise<string[]> {
    return (await this.list(prefix, { Delimiter: "/" })).map(({ key }) => key);
  }

  /** The objects under `prefix`, at any depth, whose keys sort after `after`. Keys lack the prefix. */
  objects(prefix: string, after?: string): Promise<Entry[]> {
    return this.list(prefix, after === undefined ? {} : { StartAfter: prefix + after });
  }

  private async list(prefix: string, more: Partial<Sdk.ListObjectsV2Request>): Promise<Entry[]> {
    const input = { ...more, Bucket: this.bucket, Prefix: prefix };
    const pages = this.aws.pages(
      OBJECTS,
      "ListObjectsV2",
      input,
      "ContinuationToken",
      (page) => page.NextContinuationToken,
    );
    const entries: Entry[] = [];
    for await (const { Contents = [], CommonPrefixes = [] } of pages) {
      for (const { Key = "", Size = 0 } of Contents)
        entries.push({ key: Key.slice(prefix.length), bytes: Size });
      for (const { Prefix = "" } of CommonPrefixes)
        entries.push({ key: Prefix.slice(prefix.length, -1), bytes: 0 });
    }
    return entries;
  }

  async read(key: string): Promise<string> {
    return (await this.bytes(key)).toString();
  }

  /** The object, or only its first `most` bytes. S3 refuses a range of an empty object. */
  async bytes(key: string, most?: number): Promise<Buffer> {
    const Range = most === undefined ? undefined : `bytes=0-${String(most - 1)}`;
    const input = { Bucket: this.bucket, Key: key, Range };
    const { content = new Uint8Array() }: Received = await this.aws.call(
      OBJECTS,
      "GetObject",
      input,
    );
    return Buffer.from(content.buffer, content.byteOffset, content.length);
  }

  /** Never overwrites. `key` must be one that nobody else would choose. */
  async create(key: string, text: string): Promise<void> {
    const input = { Bucket: this.bucket, Key: key, Body: text, IfNoneMatch: "*" };
    try {
      await this.aws.call(OBJECTS, "PutObject", input);
    } catch (error) {
      // The retry of a put whose reply was lost finds its own object.
      if (!(hasCode(error, "PreconditionFailed") && error.details.mayHaveLanded)) throw error;
    }
  }
}
