import type { Scope } from "../../aws/calls/scope";

export interface ArnParts {
  readonly region: string;
  readonly accountId: string;
  readonly resource: string;
}

/** The ARN of a resource in the scope's account and region, unless `parts` says otherwise. */
export function arnIn(
  aws: Scope,
  service: string,
  resource: string,
  parts: Partial<Omit<ArnParts, "resource">> = {},
): string {
  const { region = aws.region, accountId = aws.accountId } = parts;
  return `arn:${aws.partition}:${service}:${region}:${accountId}:${resource}`;
}

export function parseArn(arn: string): ArnParts {
  const [, , , region = "", accountId = "", ...resource] = arn.split(":");
  return { region, accountId, resource: resource.join(":") };
}

/** Matches the service's ARNs whose resource part starts as the regular expression `resource`. */
export function arnPattern(service: string, resource = ""): RegExp {
  return new RegExp(`^arn:[^:]+:${service}:[^:]*:[^:]*:${resource}`);
}
