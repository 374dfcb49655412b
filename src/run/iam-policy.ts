import { z } from "zod";
import { TagPolicyError } from "../errors";
import { KIND_NAMES, type KindName, selectKinds } from "../kinds";
import type { Kind } from "../kinds/machinery/kind";
import { parseMapping } from "../mapping";
import { actionsOf, fetchesOf } from "../mapping/sections";
import { CREATORS } from "../mapping/sections/creator";
import type { Mapping, MappingInput } from "../mapping/types";
import { DECLARATIONS } from "../options";
import { fields, validate } from "../options/fields";
import { withSettings } from "../options/settings";
import {
  allow,
  documentOf,
  inParts,
  type PolicyDocument,
  type PolicyStatement,
} from "./iam/document";
import { heldToKeys } from "./iam/managed-keys";
import { callerStatements, type OrganizationRoles } from "./iam/organization";
import { costStatements, journalStatements, stateStatements } from "./iam/storage";
import { readsWithParents } from "./scan-needs";

export type { PolicyDocument };

export interface AccountPolicyOptions {
  /** As for `TagPolicy`. Default: the mapping's `settings`, else the nine default kinds. */
  readonly kinds?: readonly KindName[] | "all";
  /** Set it if the mapping has `inherit`, which reads parents of kinds that are not managed. */
  readonly inherit?: boolean;
  /** Adds what this mapping looks up: parents, creators and the organization's policy. */
  readonly mapping?: MappingInput | Mapping;
  /**
   * Allows writing only the keys that `mapping` can change. The actions that AWS cannot hold to
   * keys are in the statements whose `Sid` starts with `WriteAnyKey`.
   */
  readonly onlyManagedKeys?: boolean;
}

export interface IamPolicyOptions extends AccountPolicyOptions {
  /** `read` is enough to preview; `write` also applies and undoes. */
  readonly access: "read" | "write";
  /** As for `TagPolicy`. Only an `s3://` journal needs permissions. */
  readonly journal?: string;
  /** As for `TagPolicy`. Only `s3://` cost files need permissions. */
  readonly costs?: string;
  /** As for `TagPolicy`. Adds listing the organization, and assuming its accounts' roles. */
  readonly organization?: OrganizationRoles;
}

/** A misspelt `onlyManagedKeys` must not give a wider policy. A policy's own options may be passed on. */
const NAMES = fields({
  ...Object.fromEntries(
    ["access", "inherit", "mapping", "organization", ...DECLARATIONS.map(([name]) => name)].map(
      (name) => [name, z.unknown().optional()],
    ),
  ),
  onlyManagedKeys: z.boolean().optional(),
});

/** The least that a role needs, as one document. For many kinds it is too long: see `iamPolicies`. */
export function iamPolicy(options: IamPolicyOptions): PolicyDocument {
  validate(NAMES, options);
  const access: unknown = options.access;
  if (access !== "read" && access !== "write") {
    throw new TagPolicyError(
      "invalid-input",
      `access must be "read" or "write", not ${JSON.stringify(access)}.`,
    );
  }
  const mapping = mappingOf(options);
  const { costs, journal, organization } = withSettings(options, mapping.settings);
  const { read, write } = accountStatements({ ...options, mapping });
  return documentOf([
    ...read,
    ...(access === "write" ? write : []),
    ...(organization ? callerStatements(organization, access) : []),
    ...stateStatements(mapping.iac),
    ...costStatements(costs),
    ...journalStatements(journal, access),
  ]);
}

/** The same permissions in documents that each fit in a managed policy. Attach them all. */
export function iamPolicies(options: IamPolicyOptions): PolicyDocument[] {
  return inParts(iamPolicy(options));
}

/** What a run does in one account. `write` holds only what is needed beyond `read`. */
export function accountStatements(
  options: AccountPolicyOptions,
): Record<"read" | "write", PolicyStatement[]> {
  const mapping = mappingOf(options);
  const managed = selectKinds(withSettings(options, mapping.settings).kinds);
  const rules = [...mapping.inherit, ...(options.inherit ? [{}] : [])];
  const { kinds: read, actions } = readsWithParents(managed, rules);
  const reads = [
    "ec2:DescribeRegions",
    ...actions,
    ...(read.some(usesIndex) ? ["tag:GetResources"] : []),
  ];
  const creationTimes = fetchesOf(mapping).has(CREATORS)
    ? read.flatMap((kind) => kind.creationTimes?.iamAction ?? [])
    : [];
  const writes = managed.some(usesIndex) ? ["tag:TagResources"] : [];
  const write = statements("WriteTags", managed, "write", writes);
  return {
    read: [
      ...statements("ReadTags", read, "read", reads),
      allow("ReadSources", [...actionsOf(mapping), ...creationTimes], "*"),
    ],
    write: options.onlyManagedKeys ? heldToKeys(write, mapping) : write,
  };
}

function mappingOf({ mapping = {} }: AccountPolicyOptions): Mapping {
  return parseMapping(mapping, { kinds: KIND_NAMES });
}

function usesIndex(kind: Kind): boolean {
  return !kind.listsTags && !kind.unindexed;
}

function statements(
  Sid: string,
  kinds: readonly Kind[],
  access: "read" | "write",
  further: readonly string[],
): PolicyStatement[] {
  const anywhere = [...further];
  const scoped = new Map<string, string[]>();
  for (const { iam } of kinds) {
    for (const action of iam[access]) {
      const resources = iam.resources?.[action];
      if (resources) scoped.set(action, [...(scoped.get(action) ?? []), ...resources]);
      else anywhere.push(action);
    }
  }
  return [
    allow(Sid, anywhere, "*"),
    ...Array.from(scoped, ([action, resources]) =>
      allow(`${Sid}${action.replace(/\W/g, "")}`, [action], resources),
    ),
  ];
}
