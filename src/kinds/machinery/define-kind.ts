import type { Scope } from "../../aws/calls/scope";
import type { Target } from "../../resources";
import type { Tags } from "../../tags";
import type { Kind, Listed, Writable } from "./kind";
import { USUAL_LIMITS } from "./limits";
import { required } from "./tag-shapes";

type TagCalls = Pick<Kind, "read" | "tag" | "untag">;

/** How a service reads and writes tags. Its kinds share one. */
export interface Tagging extends TagCalls, Pick<Kind, "service" | "batch" | "retag"> {
  readonly limits?: Kind["limits"];
  /** Actions without the service's prefix. */
  readonly iam: Kind["iam"];
}

type Texts = string | undefined | readonly (string | undefined)[];
type TextFields<Item> = { [Field in keyof Item]-?: Item[Field] extends Texts ? Field : never };

type Identity = Omit<Listed, "id" | "arn" | "keyElements"> & {
  readonly id: string | undefined;
  readonly arn: string | undefined;
};

export interface KindSpec<Page, Item, Name extends string = string>
  extends
    Pick<Kind, "description" | "arnPattern">,
    Partial<
      Pick<Kind, "reach" | "partitions" | "parentKinds" | "listsTags" | "sideEffect" | "unindexed">
    > {
  readonly name: Name;
  readonly tagging: Tagging;
  /** The IAM actions of `pages`, without the service's prefix. */
  readonly listActions: readonly string[];
  readonly pages: (aws: Scope) => AsyncIterable<Page>;
  /** Only those that the account owns and may tag. */
  readonly items: (page: Page, aws: Scope) => readonly Item[] | undefined;
  /** Fields of an item. The manual lists these names. */
  readonly keyElements: readonly (TextFields<Item>[keyof Item] & string)[];
  readonly identify: (item: Item, aws: Scope) => Identity;
}

/** Keeping the name's type makes `KindName` follow from the registry. */
export type NamedKind<Name extends string> = Kind & { readonly name: Name };

export function defineKind<Page, Item, Name extends string>(
  spec: KindSpec<Page, Item, Name>,
): NamedKind<Name> {
  const { tagging, listActions, pages, items, identify, ...facts } = spec;
  const prefixed = (actions: readonly string[]): string[] =>
    Array.from(new Set(actions), (action) => `${tagging.service.iamPrefix}:${action}`);

  function listed(item: Item, aws: Scope): Listed {
    const identity = identify(item, aws);
    return {
      ...identity,
      id: required(identity.id, "the id of a resource"),
      arn: required(identity.arn, "the ARN of a resource"),
      keyElements: spec.keyElements
        .flatMap((field) => item[field as keyof Item] as Texts)
        .filter((text): text is string => Boolean(text)),
    };
  }

  return {
    reach: "regional",
    listsTags: false,
    limits: USUAL_LIMITS,
    ...facts,
    ...tagging,
    iam: {
      ...tagging.iam,
      read: prefixed([...listActions, ...tagging.iam.read]),
      write: prefixed(tagging.iam.write),
    },
    async *list(aws) {
      for await (const page of pages(aws)) {
        yield (items(page, aws) ?? []).map((item) => listed(item, aws));
      }
    },
    // Whatever the caller does: on EC2, an untag without keys removes every tag.
    async untag(aws, targets, keys) {
      if (keys.length > 0) await tagging.untag(aws, targets, keys);
    },
  };
}

/** Tag calls for a service that takes one resource at a time. */
export function oneByOne(calls: {
  readonly read: (aws: Scope, target: Target) => Promise<Tags>;
  readonly tag: (aws: Scope, target: Writable, tags: Tags) => Promise<unknown>;
  readonly untag: (aws: Scope, target: Writable, keys: string[]) => Promise<unknown>;
}): TagCalls {
  return {
    async read(aws, targets) {
      const found = new Map<string, Tags>();
      for (const target of targets) found.set(target.id, await calls.read(aws, target));
      return found;
    },
    ...writesOneByOne(calls),
  };
}

export function writesOneByOne(
  calls: Omit<Parameters<typeof oneByOne>[0], "read">,
): Omit<TagCalls, "read"> {
  return {
    async tag(aws, targets, tags) {
      for (const target of targets) await calls.tag(aws, target, tags);
    },
    async untag(aws, targets, keys) {
      for (const target of targets) await calls.untag(aws, target, [...keys]);
    },
  };
}

/** The `parents` of a resource, from the ids that are set. */
export function parentsOf(kind: string, ...ids: (string | undefined)[]): Listed["parents"] {
  return ids.flatMap((id) => (id ? [{ kind, id }] : []));
}

export async function collect<Page, Item>(
  pages: AsyncIterable<Page>,
  items: (page: Page) => readonly Item[] | undefined,
): Promise<Item[]> {
  const all: Item[] = [];
  for await (const page of pages) all.push(...(items(page) ?? []));
  return all;
}
