import type { FakeAws, Resource, ResourceInput } from "../types";
import { specOf } from "./declarations";

/** IAM policies rely on an API's id having ten characters, and a directory bucket's name has a suffix. */
export function idFor(kind: string, name: string) {
  if (/^apigateway-.*apis$/.test(kind)) return name.padEnd(10, "0").slice(-10);
  return kind === "s3-directory-buckets"
    ? name.replace(/(--use1-az4--x-s3)?$/, "--use1-az4--x-s3")
    : name;
}

/** Adds one resource of any declared kind, and the parent that it is listed under, if any. */
export function addSample(
  aws: FakeAws,
  kind: string,
  name: string,
  fields: Partial<ResourceInput> = {},
): Resource {
  const { per, arn } = specOf(kind);
  let id = idFor(kind, name);
  if (per) {
    const { region, account = aws.accountId } = fields;
    const isHere = (it: Resource) => it.account === account && it.region === (region ?? it.region);
    const parent =
      aws.resources(per.name).find(isHere) ??
      addSample(aws, per.name, "parent", { region, account });
    id = `${parent.id}/${name}`;
  } else if (arn.includes("{parent}")) id = `parent/${name}`;
  return aws.add({ kind, id, ...fields });
}
