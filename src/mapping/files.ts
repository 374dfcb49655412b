import { distinct } from "../words";
import type { Mapping } from "./types";

/** The `organization_policy` that AWS is asked for. Any other is a file. */
export const EFFECTIVE = "effective";

export function policyFileOf({ organization_policy: policy }: Mapping): string | undefined {
  return policy === EFFECTIVE ? undefined : policy;
}

/** The files that a plan reads for this mapping, each once. */
export function filesOf(mapping: Mapping): string[] {
  const files = [...(mapping.lookup ?? []).map(({ file }) => file), policyFileOf(mapping)];
  return distinct(files.filter((file) => file !== undefined));
}

/** The mapping with each of its files under another name. */
export function withFiles(mapping: Mapping, rename: (file: string) => string): Mapping {
  const lookup = mapping.lookup?.map((rule) =>
    rule.file === undefined ? rule : { ...rule, file: rename(rule.file) },
  );
  const file = policyFileOf(mapping);
  const policy = file === undefined ? undefined : rename(file);
  return {
    ...mapping,
    ...(lookup && { lookup }),
    ...(policy && { organization_policy: policy === EFFECTIVE ? `./${policy}` : policy }),
  };
}
