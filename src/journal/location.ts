import { existsSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { TagPolicyError } from "../errors";
import { parseS3Url } from "../resources";

const DEFAULT_FOLDER = ".tag-policy";

/**
 * The `journal` option as an absolute folder or an `s3://` prefix. The default lies beside the
 * nearest `Pulumi.yaml`, so that the provider and the programs find the same one.
 */
export function resolveJournal(option: string | undefined, from = process.cwd()): string {
  if (option === undefined) return join(projectFolder(from) ?? resolve(from), DEFAULT_FOLDER);
  if (parseS3Url(option)) return option.replace(/\/+$/, "");
  if (option.trim() !== "" && !/^\w{2,}:\//.test(option)) return resolve(from, option);
  throw new TagPolicyError(
    "invalid-input",
    `journal is ${JSON.stringify(option)}. Give a folder, or a prefix such as s3://bucket/tag-policy.`,
  );
}

function projectFolder(from: string): string | undefined {
  const folder = resolve(from);
  if (["Pulumi.yaml", "Pulumi.yml"].some((name) => existsSync(join(folder, name)))) return folder;
  return dirname(folder) === folder ? undefined : projectFolder(dirname(folder));
}
