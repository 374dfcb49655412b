import { pipeline, Readable } from "node:stream";
import { createGunzip } from "node:zlib";
import { hasFault } from "../../aws/calls/aws-error";
import type { Scope } from "../../aws/calls/scope";
import { messageOf, TagPolicyError } from "../../errors";
import { parseS3Url } from "../../resources";
import { KeyCollector } from "./billed-keys";
import { filesInBucket } from "./bucket";
import type { OpenTable } from "./columns";
import { readCsv } from "./csv";
import { deliveriesIn } from "./deliveries";
import { bytesOf, costError, filesOnDisk, readWhole, type CostFile } from "./files";
import type * as Parquet from "./parquet";
import { tallyOf, type Findings } from "./tally";
import { LatestDeliveries } from "./totals";
import type { Costs } from "./types";
import { readZip } from "./zip";

/** What the scope's account cost, by the files at a location that `resolveCosts` gave. */
export async function readCosts(aws: Scope, location: string): Promise<Costs> {
  const deliveries = await naming(location, async () => {
    const s3 = parseS3Url(location);
    return deliveriesIn(
      await (s3 ? filesInBucket(aws, s3.bucket, s3.key) : filesOnDisk(location, aws.context)),
    );
  });
  if (!deliveries.some(({ files }) => files.some(({ size }) => size > 0))) {
    throw costError(
      location,
      "there is no cost file with anything in it. Those of a folder end in .csv, .gz, .zip or .parquet. A new export takes up to a day to arrive.",
    );
  }
  const findings: Findings = {
    accountId: aws.accountId,
    keys: new KeyCollector(),
    otherAccounts: new Set(),
    warnings: new Set(),
  };
  const latest = new LatestDeliveries();
  for (const delivery of deliveries) {
    const { open, tallies } = tallyOf(delivery, findings);
    for (const file of delivery.files) await naming(file.path, () => readFile(file, open));
    latest.add(tallies());
  }
  return latest.costs(location, findings);
}

/** The first bytes tell the format: a browser may unpack a download and keep its name. */
async function readFile(file: CostFile, open: OpenTable): Promise<void> {
  const start = (await readWhole(file, 0, Math.min(file.size, 4))).toString("latin1");
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- Only Parquet needs its libraries.
  if (start === "PAR1") return (require("./parquet") as typeof Parquet).readParquet(file, open);
  if (start === "PK\x03\x04" || start === "PK\x05\x06") return readZip(file, open);
  if (!start.startsWith("\x1f\x8b")) return readCsv(file.path, bytesOf(file), open);
  const packed = Readable.from(bytesOf(file), { objectMode: false });
  // A failure of either stream reaches the reader through the last.
  const unpacked = pipeline(packed, createGunzip({ chunkSize: 256 * 1024 }), () => undefined);
  return readCsv(file.path, unpacked, open);
}

/** Whatever goes wrong, in a library or at AWS, the user hears which file it was. */
async function naming<T>(path: string, work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    if (error instanceof TagPolicyError) throw error;
    if (hasFault(error, "stopped")) throw new TagPolicyError("stopped", error.message);
    const { name, syscall } = error as { name?: string; syscall?: string };
    const isDamaged = name !== "AwsError" && syscall === undefined;
    const cause = messageOf(error);
    throw costError(
      path,
      isDamaged ? `it is damaged or cut short (${cause}). Copy it again.` : cause,
    );
  }
}
