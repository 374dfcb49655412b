import { TagPolicyError } from "../errors";
import { KIND_NAMES, kindNamed, type KindName, selectKinds } from "../kinds";
import type { Kind } from "../kinds/machinery/kind";
import { parseMapping } from "../mapping";
import { actionsOf } from "../mapping/sections";
import type { Mapping, MappingInput } from "../mapping/types";
import { withSettings } from "../options/settings";
import { parseS3Url } from "../resources";
import { compareText } from "../tags";

export interface IamPolicyOptions {
  /** As for `TagPolicy`. Default: the same nine. */
  readonly kinds?: readonly KindName[] | "all";
  /** `read` is enough to preview; `write` also applies and undoes. */
  readonly access: "read" | "write";
  /** As for `TagPolicy`. Only an `s3://` journal needs permissions. */
  readonly journal?: string;
  /** Set it if the mapping has `inherit`, which reads parents of kinds that are not managed. */
  readonly inherit?: boolean;
  /** Adds what this mapping looks up: parents, creators and the organization's policy. */
  readonly mapping?: MappingInput | Mapping;
  /** As for `TagPolicy`. Only `s3://` cost files need permissions. */
  readonly costs?: string;
}

export interface PolicyStatement {
  Sid: string;
  Effect: "Allow";
  Action: string[];
  Resource: string | string[];
  Condition?: Record<string, Record<string, string[]>>;
}

export interface PolicyDocument {
  Version: "2012-10-17";
  Statement: PolicyStatement[];
}

/** The most characters in a managed policy. IAM does not count white space. */
const MANAGED_POLICY_LENGTH = 6144;

/** The least that a role needs, as one document. For many kinds it is too long: see `iamPolicies`. */
export function iamPolicy(options: IamPolicyOptions): PolicyDocument {
  const access: unknown = options.access;
  if (access !== "read" && access !== "write") {
    throw new TagPolicyError(
      "invalid-input",
      `access must be "read" or "write", not ${JSON.stringify(access)}.`,
    );
  }
  const mapping = parseMapping(options.mapping ?? {}, { kinds: KIND_NAMES });
  const { kinds, costs, journal } = withSettings(options, mapping.settings);
  const managed = selectKinds(kinds);
  const rules = [...mapping.inherit, ...(options.inherit ? [{}] : [])];
  const read = managed.flatMap((kind) => withAncestors(kind, rules));
  const reads = ["ec2:DescribeRegions", ...(read.some(usesIndex) ? ["tag:GetResources"] : [])];
  const writes = managed.some(usesIndex) ? ["tag:TagResources"] : [];
  return {
    Version: "2012-10-17",
    Statement: [
      ...statements("ReadTags", read, "read", reads),
      ...(access === "write" ? statements("WriteTags", managed, "write", writes) : []),
      allow("ReadSources", actionsOf(mapping), "*"),
      ...costStatements(costs),
      ...journalStatements(journal, access),
    ].filter(({ Action }) => Action.length > 0),
  };
}

/** The same permissions in documents that each fit in a managed policy. Attach them all. */
export function iamPolicies(options: IamPolicyOptions): PolicyDocument[] {
  const { Version, Statement } = iamPolicy(options);
  const full: PolicyDocument[] = [];
  let last: PolicyDocument = { Version, Statement: [] };
  for (const statement of Statement) {
    for (const action of statement.Action) {
      const longer = withAction(last, statement, action);
      const fits = JSON.stringify(longer).length <= MANAGED_POLICY_LENGTH;
      if (!fits) full.push(last);
      last = fits ? longer : withAction({ Version, Statement: [] }, statement, action);
    }
  }
  return [...full, last];
}

function withAction(
  document: PolicyDocument,
  statement: PolicyStatement,
  action: string,
): PolicyDocument {
  const earlier = document.Statement.find(({ Sid }) => Sid === statement.Sid)?.Action ?? [];
  const others = document.Statement.filter(({ Sid }) => Sid !== statement.Sid);
  return { ...document, Statement: [...others, { ...statement, Action: [...earlier, action] }] };
}

function costStatements(costs: string | undefined): PolicyStatement[] {
  if (!costs?.startsWith("s3:")) return [];
  const { bucket, key } = checkedS3Url("The cost location", costs);
  const objects = `${literally(key)}*`;
  const get = allow("ReadCosts", ["s3:GetObject"], `arn:*:s3:::${bucket}/${objects}`);
  const isOneFile = /\.(csv|gz|zip|parquet)$/i.test(key);
  return isOneFile ? [get] : [listing("ListCosts", bucket, objects), get];
}

/** A rule with `from` follows just those kinds, and any other the parents that are not opt-in. */
function withAncestors(kind: Kind, rules: readonly { from?: readonly string[] }[]): Kind[] {
  const { parentKinds = [], optInParentKinds = [] } = kind;
  const followed = [...parentKinds, ...optInParentKinds].filter((parent) =>
    rules.some(({ from = parentKinds }) => from.includes(parent)),
  );
  return [kind, ...followed.flatMap((parent) => withAncestors(kindNamed(parent), rules))];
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
      allow(`${Sid}${action.replace(/\W/g, "")}`, [action], sorted(resources)),
    ),
  ];
}

function journalStatements(
  journal: string | undefined,
  access: "read" | "write",
): PolicyStatement[] {
  if (journal === undefined || !/^\w{2,}:\//.test(journal)) return [];
  const { bucket, key } = checkedS3Url("The journal", journal);
  const prefix = literally(key.replace(/\/+$/, ""));
  const objects = prefix === "" ? "*" : `${prefix}/*`;
  const actions = access === "write" ? ["s3:GetObject", "s3:PutObject"] : ["s3:GetObject"];
  return [
    listing("ListJournal", bucket, objects),
    allow("UseJournal", actions, `arn:*:s3:::${bucket}/${objects}`),
  ];
}

function checkedS3Url(what: string, place: string): { bucket: string; key: string } {
  const url = parseS3Url(place);
  if (url && /^[\w.-]+$/.test(url.bucket)) return url;
  throw new TagPolicyError(
    "invalid-input",
    `${what} ${JSON.stringify(place)} names no bucket. Write it as s3://bucket/prefix.`,
  );
}

/** IAM would take *, ? and $ in a key for wildcards and variables. */
function literally(key: string): string {
  return key.replace(/[*?$]/g, "${$&}");
}

function listing(Sid: string, bucket: string, objects: string): PolicyStatement {
  return {
    ...allow(Sid, ["s3:ListBucket"], `arn:*:s3:::${bucket}`),
    Condition: { StringLike: { "s3:prefix": [objects] } },
  };
}

function allow(
  Sid: string,
  actions: readonly string[],
  Resource: string | string[],
): PolicyStatement {
  return { Sid, Effect: "Allow", Action: sorted(actions), Resource };
}

function sorted(texts: readonly string[]): string[] {
  return [...new Set(texts)].sort(compareText);
}
