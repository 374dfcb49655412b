import {
  ARN,
  ID,
  KEY,
  NAME,
  PARENT,
  PARENT_ARN,
  VALUE,
} from "../../../../src/kinds/machinery/request";
import type { Context, Paging } from "../context";
import { many, type Action, type Pairs } from "../service";
import type { Stored } from "../store";
import type { Input } from "../types";
import { routeOf } from "./codec";
import { put, type Request, type Spec } from "./declarations";
import { itemOf, partsOf, tagsAs } from "./items";
import { PARTICULARS } from "./particulars";

type Role = "list" | "describe" | "read" | "tag" | "untag";

/** One kind's use of a call. Several kinds share their tag calls, and one call can have two roles. */
export interface Use {
  readonly spec: Spec;
  readonly role: Role;
  readonly request: Request;
}

export function usesOf(spec: Spec): Use[] {
  const { requests, describe } = spec.list;
  const others = Object.entries({ ...(describe && { describe }), ...spec.tagging.requests });
  return [
    ...requests.map((request) => ({ spec, role: "list" as const, request })),
    ...others.map(([role, request]) => ({ spec, role: role as Role, request })),
  ];
}

/** What an input has in place of each placeholder. `differs` is set if a constant is another. */
function match(sample: any, given: any, found: Record<string, string[]> = {}) {
  const note = (name: string, value: string) => (found[name] ??= []).push(value);
  if (typeof sample === "string") {
    if (sample.startsWith("{"))
      for (const value of given === undefined ? [] : [given]) note(sample, value);
    else if (sample !== given) note("differs", given);
  } else if (Array.isArray(sample)) {
    for (const each of many(given)) match(sample[0], each, found);
  } else if (sample?.[KEY]) {
    for (const [key, value] of Object.entries<string>(given ?? {})) {
      note(KEY, key);
      note(VALUE, value);
    }
  } else if (typeof sample === "object") {
    for (const name of Object.keys(sample)) match(sample[name], given?.[name], found);
  }
  return found;
}

function namesIn({ request }: Use, input: Input) {
  const found = match(request.input, input);
  if (found.differs) return [];
  return (
    found[ARN] ?? found[ID] ?? (found[NAME] ? [`${found[PARENT]?.[0]}/${found[NAME][0]}`] : [])
  );
}

/** The one action that serves all uses of a call. */
export function actionOf(uses: readonly [Use, ...Use[]]): Action {
  const [{ role, request, spec }] = uses;
  const { service, call } = request;
  const base = {
    ...routeOf(service, call),
    iam: service.iamActions?.[call] ?? call,
    iamResource: PARTICULARS[spec.name]?.iamResource,
    rate: service.sharedRate ? { ...service.sharedRate, shared: "all" } : service.rates?.[call],
  };
  if (role === "list") return { ...base, run: (cx) => list(cx, uses[0]) };
  return {
    ...base,
    write: role === "tag" || role === "untag",
    names: (input) => uses.map((use) => namesIn(use, input)).find((names) => names.length > 0),
    run(cx) {
      const named = uses.filter((use) => namesIn(use, cx.input).length > 0);
      const exists = (use: Use) =>
        namesIn(use, cx.input).some((name) => cx.find(use.spec.name, name));
      const { spec: owner } = named.find(exists) ?? named[0] ?? {};
      if (!owner) throw cx.invalid("The request names no resource");
      const own = named.filter((use) => use.spec === owner);
      const resources = namesIn(own[0], cx.input).map((name) => cx.get(owner.name, name));
      if (role === "describe") return put({}, String(request.path), itemOf(owner, resources[0]));
      if (role === "read") return read(cx, own[0], resources);
      for (const resource of resources) write(cx, own, resource);
      return undefined;
    },
  };
}

/** One page of `items`, in an output that has the token for the next. */
function paged<T>(
  cx: Context,
  { token, path, input }: Request,
  items: readonly T[],
  nameOf: (item: T) => string,
) {
  if (token === undefined) return { output: {}, items };
  const [member, outputPath = member, more] = many<string>(token as string);
  const isSize = (name: string) => /^(max\w+|limit|pagesize)$/i.test(name);
  const usual = Object.entries(input).find(([name]) => isSize(name))?.[1] ?? 100;
  const paging: Paging = {
    token: member,
    size: Object.keys(cx.input).find(isSize),
    max: Infinity,
    usual,
  };
  const isLastName = `${outputPath}.`.startsWith(`${path}.`);
  const after = items.findIndex((item) => isLastName && nameOf(item) === cx.input[member]);
  const page = cx.pageOfLists(
    [items],
    paging,
    undefined,
    isLastName ? `page-0-${after + 1}` : undefined,
  );
  const output = isLastName || !page.next ? {} : put({}, outputPath, page.next);
  return { output: more ? put(output, more, page.next !== undefined) : output, items: page.items };
}

function list(cx: Context, { spec, request }: Use) {
  const asked = match(request.input, cx.input);
  const parent = spec.per && cx.get(spec.per.name, (asked[PARENT_ARN] ?? asked[PARENT])?.[0]);
  const filters = many<Input>(cx.input.Filters ?? cx.input.Filter);
  const ids = spec.idFilter && filters.find(({ Name }) => Name === spec.idFilter)?.Values;
  const { shows = () => true } = PARTICULARS[spec.name] ?? {};
  const all = (ids ? ids.flatMap((id) => cx.find(spec.name, id) ?? []) : cx.all(spec.name)).filter(
    (resource) =>
      (!parent || partsOf(resource.id).parent === parent.id) && shows(resource, cx.input),
  );
  const { output, items } = paged<Stored>(cx, request, all, ({ id }) => id);
  const entries = items.map((resource) => itemOf(spec, resource)).map((item) => item["."] ?? item);
  return put(output, many(request.path)[0], entries);
}

function read(cx: Context, { spec, request }: Use, resources: readonly Stored[]) {
  const path = String(request.path);
  const [member, rest] = path.split(".");
  const isOfSeveral = Object.values(request.input).some((it) => [ID, ARN].includes(it?.[0]));
  if (isOfSeveral) {
    const entryOf = (resource: Stored) => {
      const entry = { ...itemOf(spec, resource), [rest]: tagsAs(spec, [...resource.tags]) };
      const name = JSON.stringify(request.input).includes(ARN) ? resource.arn : resource.id;
      const { entries } = spec.tagging;
      return entries ? put(entry, entries.split(".")[1], name) : entry;
    };
    return { [member]: resources.map(entryOf) };
  }
  const { output, items } = paged(cx, request, [...resources[0].tags], ([key]) => key);
  return put(output, path, tagsAs(spec, items));
}

function write(cx: Context, uses: readonly Use[], resource: Stored) {
  const given = (role: Role) =>
    match(uses.find((use) => use.role === role)?.request.input ?? {}, cx.input);
  const [tagging, { [KEY]: keys = [] }] = [given("tag"), given("untag")];
  const set: Pairs = (tagging[KEY] ?? []).map((key, index) => [key, tagging[VALUE]?.[index] ?? ""]);
  const { spec } = uses[0];
  const held = [...resource.tags.keys()];
  const isSet = (key: string) => set.some(([other]) => other === key);
  if (PARTICULARS[spec.name]?.replaces) {
    cx.write(
      resource,
      set,
      held.filter((key) => !isSet(key) && !key.startsWith("aws:")),
    );
    return;
  }
  cx.batch("Tags", [...set, ...keys], spec.tagging.batch?.keys ?? Infinity);
  cx.write(resource, set, keys);
}
