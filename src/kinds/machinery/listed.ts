import { hasFault } from "../../aws/calls/aws-error";
import type { Scope } from "../../aws/calls/scope";
import { messageOf } from "../../errors";
import type { Target } from "../../resources";
import { idInArn, isElsewhere, parseArn } from "./arn";
import type { Listed } from "./kind";
import { DECLARATIONS, type KindSpec, type Source } from "./kind-spec";
import { listOf, valueAt } from "./paths";
import { collect, fill, send, type Values, valuesOf } from "./request";
import { required, tagsFrom } from "./tag-shapes";

type Selection<Item> = Pick<KindSpec<Item>, "skip" | "owner" | "keep">;

export function isKept<Item>(spec: Selection<Item>, item: Item, aws: Scope): boolean {
  const has = ([path, values]: [string, unknown]): boolean =>
    listOf(values).includes(valueAt(item, path));
  const owner = spec.owner && valueAt(item, spec.owner);
  if (owner !== undefined && owner !== aws.accountId) return false;
  return !Object.entries(spec.skip ?? {}).some(has) && (spec.keep?.(item, aws) ?? true);
}

/** The resources on one page. Nothing else of an item is kept, as some hold secrets. */
export async function listedOn<Item>(
  aws: Scope,
  spec: KindSpec<Item>,
  page: readonly Item[],
  parent?: Target,
): Promise<Listed[]> {
  const kept = page.filter((item) => isKept(spec, item, aws));
  const found = kept.map((item) => ({ item, id: idOf(aws, spec, item, parent) }));
  const listed = spec.list.describe
    ? (await Promise.all(found.map(({ item, id }) => described(aws, spec, item, id)))).flat()
    : found.map(({ item, id }) => listedOf(aws, spec, item, id));
  // Many lists include what other accounts share with this one.
  const isShared = (owner: string): boolean => /^\d{12}$/.test(owner) && owner !== aws.accountId;
  return listed.filter(({ arn }) => !isShared(parseArn(arn).accountId));
}

function textsOf<Item>(
  aws: Scope,
  item: Item,
  source: Source<Item> | undefined,
  values: Values = {},
): string[] {
  const found =
    typeof source === "string" ? (values[source] ?? valueAt(item, source)) : source?.(item, aws);
  return listOf(found).filter((text) => text) as string[];
}

function idOf<Item>(aws: Scope, spec: KindSpec<Item>, item: Item, parent?: Target): string {
  const [own] = textsOf(aws, item, spec.id);
  if (own !== undefined) return parent ? `${parent.id}/${own}` : own;
  const arn = required(textsOf(aws, item, spec.listedArn)[0], "the id of a resource");
  // An ARN of an older format, or an emulator's, still ends in a name.
  const name = arn.split(/[/:]/).at(-1) ?? arn;
  return parent ? `${parent.id}/${name}` : (idInArn(spec.arn, arn) ?? name);
}

async function described<Item>(
  aws: Scope,
  spec: KindSpec<Item>,
  item: Item,
  id: string,
): Promise<Listed[]> {
  const request = required(spec.list.describe, "a describe call");
  try {
    const [output] = await collect(
      send(aws, request, fill(request.input, [valuesOf(aws, { id })])),
    );
    const whole = {
      ...item,
      ...required(valueAt(output, String(request.path)) as object | undefined, "a description"),
    };
    return isKept(spec, whole, aws) ? [listedOf(aws, spec, whole, id)] : [];
  } catch (error) {
    if (hasFault(error, "stopped")) throw error;
    if (hasFault(error, "gone")) return [];
    return [listedOf(aws, spec, item, id, messageOf(error))];
  }
}

function listedOf<Item>(
  aws: Scope,
  spec: KindSpec<Item>,
  item: Item,
  id: string,
  unread?: string,
): Listed {
  const values = valuesOf(aws, { id });
  const texts = (source?: Source<Item>): string[] => textsOf(aws, item, source, values);
  const part = (text: string, path: string = text): string =>
    values[text.replace("+", "")] ??
    required(
      (valueAt(item, path) as string | undefined) ?? (unread && text),
      "the ARN of a resource",
    );
  const parents = (
    declared: KindSpec<Item>["parents"],
    optIn?: { optIn: true },
  ): NonNullable<Listed["parents"]> =>
    Object.entries(declared ?? {}).flatMap(([kind, source]) =>
      texts(source)
        .flatMap((name) => parentId(aws, kind, name) ?? [])
        .map((id) => ({ kind, id, ...optIn })),
    );
  const [managedBy] = texts(spec.managedBy);
  const createdAt = timeOf(item, spec.createdAt);
  return {
    id,
    arn:
      texts(spec.listedArn)[0] ?? `arn:${aws.partition}:${spec.arn.replace(/\{(.+?)\}|\*/g, part)}`,
    keyElements: Object.values<Source<Item>>(spec.keyElements).flatMap(texts),
    ...(spec.tags && { tags: tagsFrom(valueAt(item, spec.tags)) }),
    ...((spec.parents ?? spec.optInParents) && {
      parents: [...parents(spec.parents), ...parents(spec.optInParents, { optIn: true })],
    }),
    ...(managedBy && { managedBy }),
    ...(createdAt && { createdAt }),
    ...(spec.billedAs && { billedAs: texts(spec.billedAs) }),
    ...(unread && { unread }),
    ...spec.more?.(item),
  };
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
