import type * as Sdk from "@aws-sdk/client-s3";
import { hasCode } from "./calls/aws-error";
import type { Scope } from "./calls/scope";
import type { Service } from "./calls/service";

type Received = Pick<Sdk.GetObjectCommandOutput, "Body"> & { text?: string };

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
    output.text = await output.Body?.transformToString();
  },
};

/** Text objects in an S3 bucket. */
export class BucketFolder {
  constructor(
    private readonly aws: Scope,
    private readonly bucket: string,
  ) {}

  /** The names of the objects and folders directly under `prefix`. */
  names(prefix: string): Promise<string[]> {
    return this.list(prefix, { Delimiter: "/" });
  }

  /** The keys under `prefix`, at any depth, that sort after `after`. Both are without the prefix. */
  keys(prefix: string, after: string): Promise<string[]> {
    return this.list(prefix, { StartAfter: prefix + after });
  }

  private async list(prefix: string, more: Partial<Sdk.ListObjectsV2Request>): Promise<string[]> {
    const input = { ...more, Bucket: this.bucket, Prefix: prefix };
    const pages = this.aws.pages(
      OBJECTS,
      "ListObjectsV2",
      input,
      "ContinuationToken",
      (page) => page.NextContinuationToken,
    );
    const keys: string[] = [];
    for await (const { Contents = [], CommonPrefixes = [] } of pages) {
      keys.push(...Contents.map(({ Key = "" }) => Key));
      keys.push(...CommonPrefixes.map(({ Prefix = "" }) => Prefix.slice(0, -1)));
    }
    return keys.map((key) => key.slice(prefix.length));
  }

  async read(key: string): Promise<string> {
    const input = { Bucket: this.bucket, Key: key };
    const { text = "" }: Received = await this.aws.call(OBJECTS, "GetObject", input);
    return text;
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
