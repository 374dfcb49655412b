import type { GetObjectCommandOutput } from "@aws-sdk/client-s3";
import { hasCode } from "./aws-error";
import { S3 } from "./kinds/services";
import type { Scope } from "./scope";

type Received = Pick<GetObjectCommandOutput, "Body"> & { text?: string };

/** The bucket may be in any region, and in another account. */
const OBJECTS: typeof S3 = {
  ...S3,
  clientOptions: (endpoint) => ({ ...S3.clientOptions?.(endpoint), followRegionRedirects: true }),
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
  async names(prefix: string): Promise<string[]> {
    const input = { Bucket: this.bucket, Prefix: prefix, Delimiter: "/" };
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
