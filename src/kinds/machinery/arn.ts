import type { Scope } from "../../aws/calls/scope";
import { remembered } from "../../lists";
import { parseArn } from "../../resources";

/** Whether an ARN names another region or account. */
export function isElsewhere(aws: Scope, arnOrName: string | undefined): boolean {
  if (!arnOrName?.startsWith("arn:")) return false;
  const { region, accountId } = parseArn(arnOrName);
  return !["", aws.region].includes(region) || !["", aws.accountId].includes(accountId);
}

const patterns = new Map<string, RegExp>();

/** Matches the ARNs of a declared format, with a named group for each placeholder. */
export function arnPatternOf(format: string): RegExp {
  return remembered(patterns, format, () => {
    const source = format
      .replaceAll("*", "[^/]+")
      // Bills and the console put the account into ARNs that have none at the service.
      .replace("{region}::", "{region}:{account}:")
      .replace(/\{(region|account)\}/g, "[^:]*")
      .replace(
        /\{(\w+)(\+?)\}/g,
        (_, name: string, greedy) => `(?<${name}>${greedy ? "." : "[^/]"}+)`,
      );
    return new RegExp(`^arn:[^:]+:${source}$`);
  });
}

export function idInArn(format: string, arn: string): string | undefined {
  const { id, parent, name } = arnPatternOf(format).exec(arn)?.groups ?? {};
  return id ?? (parent && name ? `${parent}/${name}` : undefined);
}

/** The service and the first word of the resource, such as `ec2:instance`. */
export function resourceTypeOf(format: string): string {
  const { service, resource } = parseArn(`arn:aws:${format}`);
  return `${service}:${/[\w-]+/.exec(resource)?.[0] ?? ""}`;
}
