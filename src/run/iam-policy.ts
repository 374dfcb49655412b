import { TagPolicyError } from "../errors";
import { kindNamed, type KindName, selectKinds } from "../kinds";
import type { Kind } from "../kinds/machinery/kind";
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

/** The least that a role needs, from what each kind's adapter declares. */
export function iamPolicy(options: IamPolicyOptions): PolicyDocument {
  const access: unknown = options.access;
  if (access !== "read" && access !== "write") {
    throw new TagPolicyError(
      "invalid-input",
      `access must be "read" or "write", not ${JSON.stringify(access)}.`,
    );
  }
  const managed = selectKinds(options.kinds);
  const read = options.inherit ? managed.flatMap(withAncestors) : managed;
  const reads = ["ec2:DescribeRegions", ...(read.some(usesIndex) ? ["tag:GetResources"] : [])];
  const writes = managed.some(usesIndex) ? ["tag:TagResources"] : [];
  return {
    Version: "2012-10-17",
    Statement: [
      ...statements("ReadTags", read, "read", reads),
      ...(access === "write" ? statements("WriteTags", managed, "write", writes) : []),
      ...journalStatements(options.journal, access),
    ],
  };
}

function withAncestors(kind: Kind): Kind[] {
  return [kind, ...(kind.parentKinds ?? []).map(kindNamed).flatMap(withAncestors)];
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
  ].filter(({ Action }) => Action.length > 0);
}

function journalStatements(
  journal: string | undefined,
  access: "read" | "write",
): PolicyStatement[] {
  if (journal === undefined || !/^\w{2,}:\//.test(journal)) return [];
  const [bucket = "", ...folders] = journal.slice("s3://".length).split("/");
  if (!journal.startsWith("s3://") || !/^[\w.-]+$/.test(bucket)) {
    throw new TagPolicyError(
      "invalid-input",
      `The journal ${JSON.stringify(journal)} names no bucket. Write it as s3://bucket/prefix.`,
    );
  }
  // IAM would take *, ? and $ in the prefix for wildcards and variables.
  const prefix = folders.join("/").replace(/\/+$/, "").replace(/[*?$]/g, "${$&}");
  const objects = prefix === "" ? "*" : `${prefix}/*`;
  const actions = access === "write" ? ["s3:GetObject", "s3:PutObject"] : ["s3:GetObject"];
  return [
    {
      ...allow("ListJournal", ["s3:ListBucket"], `arn:*:s3:::${bucket}`),
      Condition: { StringLike: { "s3:prefix": [objects] } },
    },
    allow("UseJournal", actions, `arn:*:s3:::${bucket}/${objects}`),
  ];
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
