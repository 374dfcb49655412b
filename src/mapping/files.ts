import { distinct } from "../words";

// A Pulumi program loads this file at its start, so it does without the schemas.

interface NamesFiles {
  readonly settings?: Readonly<Record<string, unknown>>;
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

/** The mapping with each of its files, and the paths in its settings, under another name. */
export function withFiles<T extends NamesFiles>(mapping: T, rename: (file: string) => string): T {
  const lookup = mapping.lookup?.map((rule) =>
    rule.file === undefined ? rule : { ...rule, file: rename(rule.file) },
  );
  const file = policyFileOf(mapping);
  const policy = file === undefined ? undefined : rename(file);
  const paths = ["costs", "journal"].flatMap((name) => {
    const path = mapping.settings?.[name];
    return typeof path === "string" && !/^\w{2,}:\//.test(path)
      ? [[name, rename(path) || "."] as const]
      : [];
  });
  return {
    ...mapping,
    ...(paths.length > 0 && { settings: { ...mapping.settings, ...Object.fromEntries(paths) } }),
    ...(lookup && { lookup }),
    ...(policy && { organization_policy: policy === EFFECTIVE ? `./${policy}` : policy }),
  };
}
