import type { FakeAws, Resource, ResourceInput } from "../types";
import { specOf } from "./declarations";

/** Adds one resource of any declared kind, and the parent that it is listed under, if any. */
export function addSample(
  aws: FakeAws,
  kind: string,
  name: string,
  fields: Partial<ResourceInput> = {},
): Resource {
  const { per, arn } = specOf(kind);
  // IAM policies rely on an API's id having ten characters.
  let id = /^apigateway-.*apis$/.test(kind) ? name.padEnd(10, "0").slice(-10) : name;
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
