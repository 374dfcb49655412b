import { policyFileOf } from "../mapping/files";
import type { Mapping } from "../mapping/types";
import type { Sources } from "../rules/types";
import { readTables } from "../sources/lookup";
import { readPolicyFile } from "../sources/organization-policy";

export interface Read {
  readonly sources: Sources;
  readonly notices: readonly string[];
}

/** The sources that need no call to AWS. One that cannot be read is an error. */
export function readFileSources(mapping: Mapping): Read {
  const { tables, warnings } = readTables(mapping);
  const file = policyFileOf(mapping);
  const read = file === undefined ? undefined : readPolicyFile(file);
  return {
    sources: { tables, policy: read?.policy },
    notices: [...warnings, ...(read?.warnings ?? [])],
  };
}
