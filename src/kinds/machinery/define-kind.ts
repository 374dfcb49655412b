import { AwsError } from "../../aws/calls/aws-error";
import type { Scope } from "../../aws/calls/scope";
import { distinct } from "../../words";
import { linksOf } from "../links";
import { STACK } from "../links/link";
import { arnPatternOf, idInArn, resourceTypeOf } from "./arn";
import { actionsOf } from "./define-tagging";
import type { Kind, Listed } from "./kind";
import { AS_DECLARED, DECLARATIONS, type KindSpec, type Source } from "./kind-spec";
import { listedOn } from "./listed";
import { listOf } from "./paths";
import { listOnce, listPerParent } from "./per-parent";
import { ID, PARENT, PARENT_ARN, type Request } from "./request";

/** Keeping the name's type makes `KindName` follow from the registry. */
export type NamedKind<Name extends string> = Kind & { readonly name: Name };

const listedPer = new Set<string>();

export function defineKind<Item, Name extends string>(spec: KindSpec<Item, Name>): NamedKind<Name> {
  const { name, per, narrowed } = spec;
  const { requests, entries, ...tagging } = spec.tagging;
  const keyElements = Object.entries<Source<Item>>(spec.keyElements).map(
    ([key, source]) => [/^\d/.test(key) ? capitalized(String(source)) : key, source] as const,
  );
  const declared = AS_DECLARED.flatMap((field) => (field in spec ? [[field, spec[field]]] : []));
  const links = linksOf(spec);
  const optInParentKinds = distinct(links.map(({ parent }) => parent)).filter(
    (parent) => parent !== STACK && !spec.parents?.[parent],
  );
  DECLARATIONS.set(name, spec as unknown as KindSpec<unknown>);
  if (per) listedPer.add(per.name);

  async function* pages(aws: Scope, input?: object, parent?: Listed): AsyncIterable<Listed[]> {
    const values = { [PARENT]: parent?.id, [PARENT_ARN]: parent?.arn };
    try {
      for await (const page of spec.list.pages(aws, input, values)) {
        yield await listedOn(aws, spec, page, parent);
      }
    } catch (error) {
      const isNone = error instanceof AwsError && spec.noneIf?.test(error.details.answer ?? "");
      throw isNone ? new AwsError("not-offered", error.message, error.details) : error;
    }
  }

  return {
    name,
    reach: spec.reach ?? "regional",
    resourceType: resourceTypeOf(spec.arn),
    ...(Object.fromEntries(declared) as Pick<Kind, "description">),
    ...tagging,
    arnPattern: spec.arnPattern ?? arnPatternOf(spec.arn),
    keyElements: keyElements.map(([key]) => key),
    idElement: keyElements.find(([, source]) => source === ID || (source === spec.id && !per))?.[0],
    parentKinds: spec.parents && Object.keys(spec.parents),
    optInParentKinds: optInParentKinds.length > 0 ? optInParentKinds : undefined,
    links,
    createEvents: Object.entries(spec.createEvents ?? {}).map(([event, path]) => ({
      ...{ source: `${tagging.service.iamPrefix}.amazonaws.com`, name: event, path },
      ...(spec.createIsRepeatable && { repeatable: spec.createIsRepeatable }),
    })),
    listsTags: spec.tags !== undefined,
    filtersList: narrowed !== undefined || per !== undefined,
    iam: {
      ...tagging.iam,
      read: distinct([...actionsOf(listRequestsOf(name)), ...tagging.iam.read]),
      write: distinct(tagging.iam.write),
    },
    async *list(aws, only) {
      const ids = only?.map((it) => (it.startsWith("arn:") ? idInArn(spec.arn, it) : it));
      if (ids && narrowed) {
        const known = ids.filter((id) => id !== undefined);
        if (known.length > 0) yield* pages(aws, narrowed(known));
      } else if (per) {
        // An ARN of an older format does not tell its parent.
        const isWanted = ({ id }: Listed): boolean =>
          ids?.some((it) => !it?.includes("/") || it.startsWith(`${id}/`)) ?? true;
        yield* listPerParent(aws, per, async function* (parent) {
          if (isWanted(parent)) yield* pages(aws, undefined, parent);
        });
      } else yield* listedPer.has(name) ? listOnce(aws, name, () => pages(aws)) : pages(aws);
    },
    // Whatever the caller does: on EC2, an untag without keys removes every tag.
    async untag(aws, targets, keys) {
      if (keys.length > 0) await tagging.untag(aws, targets, keys);
    },
  };
}

/** The calls that list a kind, those for its parents included. */
export function listRequestsOf(name: string | undefined): Request[] {
  const spec = name === undefined ? undefined : DECLARATIONS.get(name);
  if (!spec) return [];
  return [...listRequestsOf(spec.per?.name), ...spec.list.requests, ...listOf(spec.list.describe)];
}

function capitalized(path: string): string {
  return path.charAt(0).toUpperCase() + path.slice(1);
}
