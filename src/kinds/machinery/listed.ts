import { hasFault } from "../../aws/calls/aws-error";
import type { Scope } from "../../aws/calls/scope";
import { messageOf } from "../../errors";
import type { Target } from "../../resources";
import { idInArn, isElsewhere } from "./arn";
import type { Listed } from "./kind";
import { DECLARATIONS, type KindSpec, type Source } from "./kind-spec";
import { listOf, valueAt } from "./paths";
import { ACCOUNT, collect, fill, ID, send, valuesOf } from "./request";
import { required, tagsFrom } from "./tag-shapes";

type Selection<Item> = Pick<KindSpec<Item>, "skip" | "owner" | "keep">;
type Unfinished = { -readonly [Field in keyof Listed]: Listed[Field] };

const ACCOUNT_IN_ARN = /^(?:[^:]*:){4}(\d{12})(?::|$)/;
const PLACEHOLDER = /(\{.+?\}|\*)/;

export function isKept<Item>(spec: Selection<Item>, item: Item, aws: Scope): boolean {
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
  return listed.filter(
    ({ arn }) => (ACCOUNT_IN_ARN.exec(arn)?.[1] ?? aws.accountId) === aws.accountId,
  );
}

/** Turns the items of a listing into resources. It runs for each, so it avoids `flatMap` and spreads. */
class ItemReader<Item> {
  private readonly keyElements: readonly Source<Item>[];
  private readonly parents: readonly { kind: string; source: Source<Item>; optIn: boolean }[];
  /** Text and placeholders in turn. */
  private readonly arnParts: readonly string[];

  constructor(
    private readonly aws: Scope,
    private readonly spec: KindSpec<Item>,
  ) {
    this.keyElements = Object.values<Source<Item>>(spec.keyElements);
    this.parents = [spec.parents, spec.optInParents].flatMap((declared = {}, index) =>
      Object.entries(declared).map(([kind, source]) => ({ kind, source, optIn: index > 0 })),
    );
    const format = spec.arn.replaceAll("{region}", aws.region).replaceAll(ACCOUNT, aws.accountId);
    this.arnParts = `arn:${aws.partition}:${format}`.split(PLACEHOLDER);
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
    const { spec } = this;
    const arn = this.texts(item, spec.listedArn)[0] ?? this.builtArn(item, id, unread);
    const keyElements: string[] = [];
    for (const source of this.keyElements) keyElements.push(...this.texts(item, source, id));
    const listed: Unfinished = { id, arn, keyElements };
    const managedBy = this.texts(item, spec.managedBy, id)[0];
    const createdAt = spec.createdAt && timeOf(item, spec.createdAt);
    if (spec.tags) listed.tags = tagsFrom(valueAt(item, spec.tags));
    if (this.parents.length > 0) listed.parents = this.parentsOf(item, id);
    if (managedBy) listed.managedBy = managedBy;
    if (createdAt) listed.createdAt = createdAt;
    if (spec.billedAs) listed.billedAs = this.texts(item, spec.billedAs, id);
    if (unread) listed.unread = unread;
    return Object.assign(listed, spec.more?.(item));
  }

  private builtArn(item: Item, id: string, unread?: string): string {
    const filled = (text: string): string =>
      this.placeholder(text, id) ??
      required(
        (valueAt(item, text.slice(1, -1)) as string | undefined) ?? (unread && text),
        "the ARN of a resource",
      );
    return this.arnParts.map((part, index) => (index % 2 ? filled(part) : part)).join("");
  }

  private parentsOf(item: Item, ownId: string): Listed["parents"] {
    const parents = [];
    for (const { kind, source, optIn } of this.parents) {
      for (const name of this.texts(item, source, ownId)) {
        const id = parentId(this.aws, kind, name);
        if (id !== undefined) parents.push(optIn ? { kind, id, optIn } : { kind, id });
      }
    }
    return parents;
  }

  private placeholder(text: string, id: string): string | undefined {
    if (text === ID || text === "{id+}") return id;
    return text.startsWith("{") ? valuesOf(this.aws, { id })[text.replace("+", "")] : undefined;
  }

  private texts(item: Item, source: Source<Item> | undefined, id = ""): string[] {
    const found =
      typeof source === "string"
        ? (this.placeholder(source, id) ?? valueAt(item, source))
        : source?.(item, this.aws);
    if (Array.isArray(found)) return found.filter(Boolean) as string[];
    return found ? [found as string] : [];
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
