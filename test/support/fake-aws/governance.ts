import { many, type ErrorCode, type Pairs } from "./service";
import type { Deny, Governance, OneOrMany } from "./types";

/** What IAM knows of a request. `set` and `remove` are known only once a write is carried out. */
export interface Asked {
  readonly action: string;
  readonly resource: string;
  readonly region?: string;
  readonly resourceTags?: ReadonlyMap<string, string>;
  readonly set?: Pairs;
  readonly remove?: readonly string[];
  readonly s3Prefix?: string;
}

export function globMatches(patterns: OneOrMany<string> | undefined, text: string, flags = "") {
  return many(patterns).some((pattern) => {
    const source = pattern
      .replace(/[.+^${}()|[\]\\]/g, "\\$&")
      .replaceAll("*", ".*")
      .replaceAll("?", ".");
    return new RegExp(`^${source}$`, `s${flags}`).test(text);
  });
}

function hits(
  deny: Deny,
  { action, resource, region, resourceTags, set = [], remove = [] }: Asked,
) {
  const { tagKey, tagValue } = deny;
  const keys = [
    ...set.filter(([, value]) => globMatches(tagValue ?? "*", value)).map(([key]) => key),
    ...(tagValue === undefined ? remove : []),
  ];
  return (
    globMatches(deny.action ?? "*", action, "i") &&
    globMatches(deny.resource ?? "*", resource) &&
    (deny.region === undefined || many(deny.region).includes(region ?? "")) &&
    Object.entries(deny.resourceTag ?? {}).every(([k, value]) => resourceTags?.get(k) === value) &&
    ((tagKey ?? tagValue) === undefined || keys.some((key) => globMatches(tagKey ?? "*", key)))
  );
}

/** How AWS's message ends if the organization or a boundary denies the request. */
export function objectionOf({ denies = [], scpAllows, boundaryAllows }: Governance, asked: Asked) {
  const deny = denies.find((one) => hits(one, asked));
  if (deny) {
    const type = deny.in ?? "service control policy";
    return `with an explicit deny in ${type.startsWith("i") ? "an" : "a"} ${type}`;
  }
  const lacks = (allowed: Governance["scpAllows"]) =>
    !globMatches(allowed ?? "*", asked.action, "i");
  if (lacks(scpAllows)) return noneAllows("service control policy", asked.action);
  return lacks(boundaryAllows) ? noneAllows("permissions boundary", asked.action) : undefined;
}

export function noneAllows(type: string, action: string) {
  return `because no ${type} allows the ${action} action`;
}

const TAG_POLICY_CODES: Readonly<Record<string, string>> = {
  ec2: "TagPolicyViolation",
  dynamodb: "ValidationException",
  sns: "TagPolicy",
};

/** The first tag that the tag policy refuses. The code differs by service, and the text does not. */
export function tagPolicyRefusal(
  { tagPolicy = {} }: Governance,
  iamPrefix: string,
  set: Pairs,
): [ErrorCode, string] | undefined {
  const code: ErrorCode = [400, TAG_POLICY_CODES[iamPrefix] ?? "TagPolicyException"];
  const lead = iamPrefix === "dynamodb" ? "One or more parameter values were invalid: " : "";
  for (const [key, value] of set) {
    const spelling = Object.keys(tagPolicy).find((one) => one.toLowerCase() === key.toLowerCase());
    if (spelling === undefined) continue;
    if (spelling !== key) {
      return [code, `${lead}For '${key}', use the capitalization specified by the tag policy.`];
    }
    if (!globMatches(tagPolicy[spelling], value)) {
      const text = "The tag policy does not allow the specified value for the following tag key";
      return [code, `${lead}${text}: '${key}'.`];
    }
  }
  return undefined;
}
