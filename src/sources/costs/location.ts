import { resolve } from "node:path";
import { TagPolicyError } from "../../errors";
import { parseS3Url } from "../../resources";

/** The `costs` option as an absolute path or an `s3://` URL. */
export function resolveCosts(option: unknown, from = process.cwd()): string {
  if (typeof option === "string") {
    if (parseS3Url(option)) return option;
    if (option.trim() !== "" && !/^\w{2,}:\//.test(option)) return resolve(from, option);
  }
  throw new TagPolicyError(
    "invalid-input",
    `costs is ${JSON.stringify(option)}. Give a file, a folder, or a prefix such as s3://bucket/exports.`,
  );
}
