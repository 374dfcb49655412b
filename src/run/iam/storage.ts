import { TagPolicyError } from "../../errors";
import type { Mapping } from "../../mapping/types";
import { parseS3Url } from "../../resources";
import { distinct } from "../../words";
import { allow, literally, type PolicyStatement } from "./document";

export function costStatements(costs: string | undefined): PolicyStatement[] {
  if (!costs?.startsWith("s3:")) return [];
  const { bucket, key } = checkedS3Url("The cost location", costs);
  const objects = `${literally(key)}*`;
  const get = allow("ReadCosts", ["s3:GetObject"], `arn:*:s3:::${bucket}/${objects}`);
  const isOneFile = /\.(csv|gz|zip|parquet)$/i.test(key);
  return isOneFile ? [get] : [listing("ListCosts", bucket, objects), get];
}

/** State files hold secrets, so only the caller gets these, and no member account's role. */
export function stateStatements({
  terraform = [],
  pulumi = [],
}: Mapping["iac"] = {}): PolicyStatement[] {
  const inS3 = distinct([...terraform, ...pulumi]).filter(parseS3Url);
  return inS3.flatMap((location, index) => {
    const { bucket, key } = checkedS3Url("The state location", location);
    const [objects, number] = [`${literally(key)}*`, index === 0 ? "" : String(index + 1)];
    return [
      listing(`ListStates${number}`, bucket, objects),
      allow(`ReadStates${number}`, ["s3:GetObject"], `arn:*:s3:::${bucket}/${objects}`),
    ];
  });
}

export function journalStatements(
  journal: string | undefined,
  access: "read" | "write",
): PolicyStatement[] {
  if (journal === undefined || !/^\w{2,}:\//.test(journal)) return [];
  const { bucket, key } = checkedS3Url("The journal", journal);
  const prefix = literally(key.replace(/\/+$/, ""));
  const objects = prefix === "" ? "*" : `${prefix}/*`;
  const actions = access === "write" ? ["s3:GetObject", "s3:PutObject"] : ["s3:GetObject"];
  return [
    listing("ListJournal", bucket, objects),
    allow("UseJournal", actions, `arn:*:s3:::${bucket}/${objects}`),
  ];
}

function checkedS3Url(what: string, place: string): { bucket: string; key: string } {
  const url = parseS3Url(place);
  if (url && /^[\w.-]+$/.test(url.bucket)) return url;
  throw new TagPolicyError(
    "invalid-input",
    `${what} ${JSON.stringify(place)} names no bucket. Write it as s3://bucket/prefix.`,
  );
}

function listing(Sid: string, bucket: string, objects: string): PolicyStatement {
  const condition = { StringLike: { "s3:prefix": [objects] } };
  return allow(Sid, ["s3:ListBucket"], `arn:*:s3:::${bucket}`, condition);
}
