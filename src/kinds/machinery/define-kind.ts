import type { Scope } from "../../aws/calls/scope";
import { distinct } from "../../words";
import { arnPatternOf } from "./arn";
import { actionsOf, type Tagging } from "./define-tagging";
import type { Kind, Listed } from "./kind";
import { listOf, type TagsPath, type TextPath, valueAt } from "./paths";
import { ID, type Request } from "./request";
import { required, tagsFrom } from "./tag-shapes";

export interface Listing<Item> {
  /** The calls that it makes, fallbacks aside. */
  readonly requests: readonly Request[];
  /** `input` is added to the declared one. */
  readonly pages: (aws: Scope, input?: object) => AsyncIterable<readonly Item[]>;
}

type Texts = string | undefined | readonly (string | undefined)[];

/** Text from a listed item: a path in it, the resource's id, or a function. */
type Source<Item> = TextPath<Item> | typeof ID | ((item: Item, aws: Scope) => Texts);

type AsInKind = Partial<Pick<Kind, "reach" | "partitions" | "sideEffect" | "unindexed" | "pulumi">>;

export interface KindSpec<Item, Name extends string = string> extends AsInKind {
  readonly name: Name;
  readonly description: string;
  readonly list: Listing<Item>;
  readonly tagging: Tagging;
  /** Default: taken from the listed ARN. */
  readonly id?: Source<Item>;
  /** The format after `arn:PARTITION:`. `{id+}` may hold slashes, and `*` is a part that AWS picks. */
  readonly arn: string;
  /** Where the format does not cover all of its ARNs. */
  readonly arnPattern?: RegExp;
  /** Without it, the ARN is built from its format. */
  readonly listedArn?: TextPath<Item>;
  /** Paths, which are also their names in the manual; or sources by name. */
  readonly keyElements: readonly TextPath<Item>[] | Readonly<Record<string, Source<Item>>>;
  /** Only if the listing can be trusted to give them. */
  readonly tags?: TagsPath<Item>;
  /** Leaves out an item that has one of these values. */
  readonly skip?: Partial<Record<TextPath<Item>, readonly string[]>>;
  /** Leaves out an item that another account owns and shares. */
  readonly owner?: TextPath<Item>;
  readonly keep?: (item: Item, aws: Scope) => boolean;
  /** Their ids, by their kind. */
  readonly parents?: Readonly<Record<string, Source<Item>>>;
  readonly more?: (item: Item) => Pick<Listed, "details" | "region" | "busy" | "unread">;
}

type Selection<Item> = Pick<KindSpec<Item>, "skip" | "owner" | "keep">;

/** Keeping the name's type makes `KindName` follow from the registry. */
export type NamedKind<Name extends string> = Kind & { readonly name: Name };

/** What each kind was made from, for the fake AWS and the tests. */
export const DECLARATIONS = new Map<string, object>();

export function defineKind<Item, Name extends string>(spec: KindSpec<Item, Name>): NamedKind<Name> {
  const { name, description, reach = "regional", partitions, sideEffect, unindexed, pulumi } = spec;
  const { requests, ...tagging } = spec.tagging;
  const pattern = arnPatternOf(spec.arn);
  const keyElements = Object.entries(spec.keyElements as Record<string, Source<Item>>).map(
    ([key, source]) => [/^\d/.test(key) ? capitalized(String(source)) : key, source] as const,
  );

  function listed(item: Item, aws: Scope): Listed {
    const values: Record<string, string> = { "{region}": aws.region, "{account}": aws.accountId };
    const texts = (source: Source<Item> | undefined): string[] => {
      const found =
        typeof source === "string"
          ? (values[source] ?? valueAt(item, source))
          : source?.(item, aws);
      return listOf(found).filter((text) => text) as string[];
    };
    const [listedArn] = texts(spec.listedArn);
    const [id = required(pattern.exec(listedArn ?? "")?.groups?.id, "the id of a resource")] =
      texts(spec.id);
    values[ID] = values["{id+}"] = id;
    const builtArn = (): string =>
      spec.arn.replace(/\{(.+?)\}|\*/g, (part, path = part) =>
        String(required(values[part] ?? valueAt(item, String(path)), "the ARN of a resource")),
      );
    return {
      id,
      arn: listedArn ?? `arn:${aws.partition}:${builtArn()}`,
      keyElements: keyElements.flatMap(([, source]) => texts(source)),
      ...(spec.tags && { tags: tagsFrom(valueAt(item, spec.tags)) }),
      ...(spec.parents && {
        parents: Object.entries(spec.parents).flatMap(([kind, source]) =>
          texts(source).map((parent) => ({ kind, id: parent })),
        ),
      }),
      ...spec.more?.(item),
    };
  }

  DECLARATIONS.set(name, spec);
  return {
    ...{ name, description, reach, partitions, sideEffect, unindexed, pulumi },
    ...tagging,
    arnPattern: spec.arnPattern ?? pattern,
    keyElements: keyElements.map(([key]) => key),
    idElement: keyElements.find(([, source]) => source === ID || source === spec.id)?.[0],
    parentKinds: spec.parents && Object.keys(spec.parents),
    listsTags: spec.tags !== undefined,
    iam: {
      ...tagging.iam,
      read: distinct([...actionsOf(spec.list.requests), ...tagging.iam.read]),
      write: distinct(tagging.iam.write),
    },
    async *list(aws) {
      for await (const page of spec.list.pages(aws)) {
        yield page.filter((item) => isKept(spec, item, aws)).map((item) => listed(item, aws));
      }
    },
    // Whatever the caller does: on EC2, an untag without keys removes every tag.
    async untag(aws, targets, keys) {
      if (keys.length > 0) await tagging.untag(aws, targets, keys);
    },
  };
}

export function isKept<Item>(spec: Selection<Item>, item: Item, aws: Scope): boolean {
  const has = ([path, values]: [string, unknown]) => listOf(values).includes(valueAt(item, path));
  const owner = spec.owner && valueAt(item, spec.owner);
  if (owner !== undefined && owner !== aws.accountId) return false;
  return !Object.entries(spec.skip ?? {}).some(has) && (spec.keep?.(item, aws) ?? true);
}

function capitalized(path: string): string {
  return path.charAt(0).toUpperCase() + path.slice(1);
}
