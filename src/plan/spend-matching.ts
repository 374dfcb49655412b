import { parseArn } from "../resources";
import type { BilledResource, Costs } from "../sources/costs/types";

/** What a resource is known by. */
export interface Billable {
  readonly id: string;
  readonly arn: string;
  readonly billedAs?: readonly string[];
}

/** The ARN's type for each prefix of an id that the bill gives bare. */
const EC2_TYPES = new Map([
  ["i", "instance"],
  ["vol", "volume"],
  ["snap", "snapshot"],
  ["ami", "image"],
  ["nat", "natgateway"],
  ["eipalloc", "elastic-ip"],
  ["eni", "network-interface"],
  ["vpn", "vpn-connection"],
  ["vpce", "vpc-endpoint"],
  ["h", "dedicated-host"],
  ["cr", "capacity-reservation"],
]);

/** Charges that the bill puts on a part of a resource, with the way to the resource's own ARN. */
const PARTS: readonly (readonly [RegExp, string])[] = [
  [/^(arn:[^:]+:logs:.*):(\*|log-stream:.*)$/, "$1"],
  // Lambda@Edge runs copies in other regions, named after the original's.
  [/^(arn:[^:]+:lambda):[^:]*:(\d*:function):([a-z]+(?:-[a-z]+)+-\d)\.([^:]+).*$/, "$1:$3:$2:$4"],
  [/^(arn:[^:]+:lambda:[^:]*:\d*:function:[^:]+):.*$/, "$1"],
  [/^(arn:[^:]+:apigateway:[^:]*:\d*:\/(?:rest)?apis\/[^/]+)\/.*$/, "$1"],
  [/^(arn:[^:]+:dynamodb:[^:]*:\d*:table\/[^/]+)\/(?:index|stream)\/.*$/, "$1"],
];

/** The ARN of the resource that a charge belongs to, as far as the name alone tells. */
export function arnOf({ name, region, service }: BilledResource): string | undefined {
  if (name.startsWith("arn:")) {
    const part = PARTS.find(([pattern]) => pattern.test(name));
    return part ? name.replace(...part) : name;
  }
  if (/^AmazonS3|Simple Storage/.test(service)) return `arn:aws:s3:::${name}`;
  const type = EC2_TYPES.get(/^([a-z]+)-[0-9a-z]+$/.exec(name)?.[1] ?? "");
  return type && `arn:aws:ec2:${region}::${type}/${name}`;
}

/** Without the account, which some ARNs have in the bill and not at the service, or the reverse. */
function withoutAccount(arn: string): string {
  const { service, region, resource } = parseArn(arn);
  return `${service}:${region}:${resource}`;
}

/** Gives the resource of this account that a name in the bill stands for. */
export function resourceFinder<Resource extends Billable>(
  resources: readonly Resource[],
  accountId: string,
): (billed: BilledResource) => Resource | undefined {
  const byArn = new Map<string, Resource>();
  const byBareName = new Map<string, Resource>();
  const byAlias = new Map<string, Resource>();
  for (const resource of resources) {
    // An `indexed:` kind may list a resource again, and sorts after most kinds with adapters.
    if (byArn.has(withoutAccount(resource.arn))) continue;
    byArn.set(withoutAccount(resource.arn), resource);
    // Only these services bill by bare names. A queue may be called like a bucket.
    const { service, resource: rest } = parseArn(resource.arn);
    if (service === "s3") byBareName.set(rest, resource);
    if (service === "ec2") byBareName.set(rest.slice(rest.indexOf("/") + 1), resource);
    for (const alias of resource.billedAs ?? []) byAlias.set(alias.toLowerCase(), resource);
  }

  return (billed) => {
    const { name } = billed;
    const aliased = byAlias.get(name.toLowerCase());
    if (!name.startsWith("arn:")) return byBareName.get(name) ?? aliased;
    const { accountId: account, resource: rest } = parseArn(name);
    if (account !== "" && account !== accountId) return undefined;
    return (
      byArn.get(withoutAccount(name)) ??
      aliased ??
      byArn.get(withoutAccount(arnOf(billed) ?? name)) ??
      byAlias.get(rest.replace(/^[^:/]*[:/]/, "").toLowerCase())
    );
  };
}

/** Each resource's charges, without credits. The map has only resources that are in the bill. */
export function matchCosts<Resource extends Billable>(
  resources: readonly Resource[],
  costs: Costs,
  accountId: string,
): { matched: Map<Resource, number> } {
  const find = resourceFinder(resources, accountId);
  const matched = new Map<Resource, number>();
  for (const group of costs.accounts.get(accountId)?.groups ?? []) {
    for (const billed of group.isCredit ? [] : group.resources) {
      const resource = find(billed);
      if (resource) matched.set(resource, (matched.get(resource) ?? 0) + billed.cost);
    }
  }
  return { matched };
}
