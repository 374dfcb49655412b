import { hasFault } from "../../aws/calls/aws-error";
import type { Scope } from "../../aws/calls/scope";
import { messageOf } from "../../errors";
import { parseArn, type Target } from "../../resources";
import { idInArn, isElsewhere } from "./arn";
import type { Listed } from "./kind";
import { DECLARATIONS, type KindSpec, type Source } from "./kind-spec";
import { listOf, valueAt } from "./paths";
import { collect, fill, send, type Values, valuesOf } from "./request";
import { required, tagsFrom } from "./tag-shapes";

type ItemFilter<Item> = Pick<KindSpec<Item>, "skip" | "owner" | "keep">;

export function isKept<Item>(spec: ItemFilter<Item>, item: Item, aws: Scope): boolean {
  const has = ([path, values]: [string, unknown]): boolean =>
    listOf(values).includes(valueAt(item, path));
  const owner = spec.owner && valueAt(item, spec.owner);
  if (owner !== undefined && owner !== aws.accountId) return false;
  return !(spec.skip && Object.entries(spec.skip).some(has)) && (spec.keep?.(item, aws) ?? true);
}

/** The resources on one page. Nothing else of an item is kept, as some hold secrets. */
export async function listedOn<Item>(
  aws: Scope,
  spec: KindSpec<Item>,
  page: readonly Item[],
  parent?: Target,
): Promise<Listed[]> {
  const reader = new ItemReader(aws, spec);
  const kept = page.filter((item) => isKept(spec, item, aws));
  const found = kept.map((item) => ({ item, id: reader.idOf(item, parent) }));
  const listed = spec.list.describe
    ? (await Promise.all(found.map(({ item, id }) => reader.described(item, id)))).flat()
    : found.map(({ item, id }) => reader.listed(item, id));
  // Many lists include what other accounts share with this one.
  const isShared = (owner: string): boolean => /^\d{12}$/.test(owner) && owner !== aws.accountId;
  return listed.filter(({ arn }) => !isShared(parseArn(arn).accountId));
}

/** Turns the items of a listing into resources. It runs for each, so it avoids `flatMap` and spreads. */
class ItemReader<Item> {
  private readonly keyElements: readonly Source<Item>[];
  private readonly parents: readonly { kind: string; source: Source<Item>; optIn: boolean }[];

  constructor(
    private readonly aws: Scope,
    private readonly spec: KindSpec<Item>,
  ) {
    this.keyElements = Object.values<Source<Item>>(spec.keyElements);
    this.parents = [spec.parents, spec.optInParents].flatMap((declared = {}, index) =>
      Object.entries(declared).map(([kind, source]) => ({ kind, source, optIn: index > 0 })),
    );
  }

  idOf(item: Item, parent?: Target): string {
    const { spec } = this;
    const own = this.texts(item, spec.id)[0];
    if (own !== undefined) return parent ? `${parent.id}/${own}` : own;
    const arn = required(this.texts(item, spec.listedArn)[0], "the id of a resource");
    // An ARN of an older format, or an emulator's, still ends in a name.
    const name = arn.split(/[/:]/).at(-1) ?? arn;
    return parent ? `${parent.id}/${name}` : (idInArn(spec.arn, arn) ?? name);
  }

  async described(item: Item, id: string): Promise<Listed[]> {
    const { aws, spec } = this;
    const request = required(spec.list.describe, "a describe call");
    try {
      const [output] = await collect(
        send(aws, request, fill(request.input, [valuesOf(aws, { id })])),
      );
      const whole = {
        ...item,
        ...required(valueAt(output, String(request.path)) as object | undefined, "a description"),
      };
      return isKept(spec, whole, aws) ? [this.listed(whole, id)] : [];
    } catch (error) {
      if (hasFault(error, "stopped")) throw error;
      if (hasFault(error, "gone")) return [];
      return [this.listed(item, id, messageOf(error))];
    }
  }

  listed(item: Item, id: string, unread?: string): Listed {
    const { aws, spec } = this;
    const values = valuesOf(aws, { id });
    const keyElements: string[] = [];
    for (const source of this.keyElements) keyElements.push(...this.texts(item, source, values));
    const listed: Listed = {
      id,
      arn: this.texts(item, spec.listedArn)[0] ?? this.builtArn(item, values, unread),
      keyElements,
      tags: this.tagsOf(item),
      parents: this.parents.length > 0 ? this.parentsOf(item, values) : undefined,
      facts: spec.facts && this.factsOf(item, spec.facts),
      managedBy: this.texts(item, spec.managedBy, values)[0],
      createdAt: spec.createdAt && timeOf(item, spec.createdAt),
      billedAs: spec.billedAs && this.texts(item, spec.billedAs, values),
      unread,
    };
    return Object.assign(listed, spec.more?.(item));
  }

  private tagsOf(item: Item): Listed["tags"] {
    const { tags, listsEmptyTags } = this.spec;
    const given = tags && valueAt(item, tags);
    return !tags || (listsEmptyTags && given === undefined) ? undefined : tagsFrom(given);
  }

  private builtArn(item: Item, values: Values, unread?: string): string {
    const part = (text: string, path: string = text): string =>
      values[text.replace("+", "")] ??
      required(
        (valueAt(item, path) as string | undefined) ?? (unread && text),
        "the ARN of a resource",
      );
    return `arn:${this.aws.partition}:${this.spec.arn.replace(/\{(.+?)\}|\*/g, part)}`;
  }

  private parentsOf(item: Item, values: Values): Listed["parents"] {
    const parents = [];
    for (const { kind, source, optIn } of this.parents) {
      for (const name of this.texts(item, source, values)) {
        const id = parentId(this.aws, kind, name);
        if (id !== undefined) parents.push(optIn ? { kind, id, optIn } : { kind, id });
      }
    }
    return parents;
  }

  private factsOf(item: Item, sources: Readonly<Record<string, Source<Item>>>): Listed["facts"] {
    const facts: Record<string, string[]> = {};
    for (const name in sources) facts[name] = this.texts(item, sources[name]);
    return facts;
  }

  private texts(item: Item, source: Source<Item> | undefined, values?: Values): string[] {
    const found =
      typeof source === "string"
        ? (values?.[source] ?? valueAt(item, source))
        : source?.(item, this.aws);
    return listOf(found).filter(Boolean) as string[];
  }
}

/** An ARN of another kind, region or account names no parent. */
function parentId(aws: Scope, kind: string, idOrArn: string): string | undefined {
  if (!idOrArn.startsWith("arn:")) return idOrArn;
  const format = DECLARATIONS.get(kind)?.arn;
  return format === undefined || isElsewhere(aws, idOrArn) ? undefined : idInArn(format, idOrArn);
}

function timeOf<Item>(item: Item, source: KindSpec<Item>["createdAt"]): string | undefined {
  const given = typeof source === "string" ? valueAt(item, source) : source?.(item);
  const time = new Date((given as Date | string | undefined) ?? NaN);
  return time.getTime() > 0 ? time.toISOString() : undefined;
}
