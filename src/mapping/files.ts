import { distinct } from "../words";

// A Pulumi program loads this file at its start, so it does without the schemas.

interface NamesFiles {
  readonly settings?: Readonly<Record<string, unknown>>;
  readonly iac?: { readonly terraform?: readonly string[]; readonly pulumi?: readonly string[] };
  readonly lookup?: readonly { readonly file?: string }[];
  readonly organization_policy?: string;
}

/** The `organization_policy` that AWS is asked for. Any other is a file. */
export const EFFECTIVE = "effective";

export function policyFileOf({ organization_policy: policy }: NamesFiles): string | undefined {
  return policy === EFFECTIVE ? undefined : policy;
}

/** The files that a plan reads for this mapping, each once. */
export function filesOf(mapping: NamesFiles): string[] {
  const files = [...(mapping.lookup ?? []).map(({ file }) => file), policyFileOf(mapping)];
  return distinct(files.filter((file) => file !== undefined));
}

/** The mapping with each of its files, and the paths in `settings` and `iac`, under another name. */
export function withFiles<T extends NamesFiles>(mapping: T, rename: (file: string) => string): T {
  const lookup = mapping.lookup?.map((rule) =>
    rule.file === undefined ? rule : { ...rule, file: rename(rule.file) },
  );
  const file = policyFileOf(mapping);
  const policy = file === undefined ? undefined : rename(file);
  const place = (path: string): string => (/^\w{2,}:\//.test(path) ? path : rename(path) || ".");
  const { settings, iac } = mapping;
  const paths = ["costs", "journal"].flatMap((name) => {
    const path = settings?.[name];
    return typeof path === "string" ? [[name, place(path)] as const] : [];
  });
  const states = (["terraform", "pulumi"] as const).flatMap((tool) =>
    iac?.[tool] ? [[tool, iac[tool].map(place)] as const] : [],
  );
  return {
    ...mapping,
    ...(settings && { settings: { ...settings, ...Object.fromEntries(paths) } }),
    ...(iac && { iac: { ...iac, ...Object.fromEntries(states) } }),
    ...(lookup && { lookup }),
    ...(policy && { organization_policy: policy === EFFECTIVE ? `./${policy}` : policy }),
  };
}
