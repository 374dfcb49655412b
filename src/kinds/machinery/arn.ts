export interface ArnParts {
  readonly region: string;
  readonly accountId: string;
  readonly resource: string;
}

export function parseArn(arn: string): ArnParts {
  const [, , , region = "", accountId = "", ...resource] = arn.split(":");
  return { region, accountId, resource: resource.join(":") };
}

/** Matches the ARNs of a declared format, with a named group for each placeholder. */
export function arnPatternOf(format: string): RegExp {
  const source = format
    .replaceAll("*", "[^/]+")
    .replace(/\{(region|account)\}/g, "[^:]*")
    .replace(/\{(\w+)(\+?)\}/g, (_, name, greedy) => `(?<${name}>${greedy ? "." : "[^/]"}+)`);
  return new RegExp(`^arn:[^:]+:${source}$`);
}
