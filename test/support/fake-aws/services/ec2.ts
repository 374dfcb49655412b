import type { Context } from "../context";
import { SPECS } from "../derived/declarations";
import { ANY_CHARACTERS } from "../limits";
import { ec2Query } from "../protocols/query";
import {
  many,
  pairsOf,
  Refusal,
  type Action,
  type Kind,
  type PublishedRate,
  type Service,
} from "../service";
import type { Stored } from "../store";
import type { Input } from "../types";
import { EC2_KINDS, type Ec2Kind } from "./ec2-kinds";

/** Derived kinds too share EC2's tag calls. */
const ALL_KINDS = [...SPECS.values()]
  .filter(({ arn }) => arn.startsWith("ec2:"))
  .map(({ name, arn }) => ({ name, arnType: /([\w-]+)\//.exec(arn)![1] }));
const KIND_NAMES = ALL_KINDS.map((kind) => kind.name);
const WRITE_RATE = { perSecond: 10, burst: 100 };
const METADATA_KEY = /^(?!(\.|\.\.|_index)$)[A-Za-z0-9+\-=.,_:@]+$/;

function notFound(kind: Ec2Kind | undefined, ids: readonly string[]) {
  if (!kind) {
    const message = `The ID '${ids.join(", ")}' does not exist`;
    return new Refusal([400, "InvalidResourceID.NotFound"], message);
  }
  const [noun, verb] = ids.length > 1 ? ["IDs", "do"] : ["ID", "does"];
  const message = `The ${kind.arnType} ${noun} '${ids.join(", ")}' ${verb} not exist`;
  return new Refusal([400, kind.notFound], message);
}

function kindOf(kind: Ec2Kind): Kind {
  return {
    arn: ({ region, account, id }) =>
      `ec2:${region}:${kind.shareable ? "" : account}:${kind.arnType}/${id}`,
    gone: (id) => notFound(kind, [id]),
    limits: {
      characters: ANY_CHARACTERS,
      objection: (key, _value, resource) =>
        resource.instanceMetadataTags && !METADATA_KEY.test(key)
          ? `'${key}' is not a valid tag key for an instance with tags in its metadata`
          : undefined,
    },
  };
}

/** One id that is gone fails them all, and only the message says which. */
function getAll(cx: Context, ids: readonly string[]): Stored[] {
  const missing = ids.filter((id) => !cx.find(KIND_NAMES, id) || id.startsWith("arn:"));
  if (missing.length === 0) return ids.flatMap((id) => cx.find(KIND_NAMES, id) ?? []);
  const kind = EC2_KINDS.find(({ idPrefix }) => missing[0]?.startsWith(idPrefix));
  throw notFound(
    kind,
    missing.filter((id) => id.startsWith(kind?.idPrefix ?? "")),
  );
}

function filtersOf(input: Input) {
  const filters = many<{ Name: string; Value?: string[] }>(input.Filter);
  return new Map(filters.map(({ Name, Value }) => [Name, many(Value)]));
}

function checkFilters(cx: Context, known: readonly (string | undefined)[]) {
  const filters = filtersOf(cx.input);
  for (const [name, values] of filters) {
    if (!known.includes(name)) throw new Error(`The fake AWS does not know the filter ${name}`);
    if (values.length > 200) {
      const message = "The maximum number of filter values specified on a single call is 200";
      throw new Refusal([400, "FilterLimitExceeded"], message);
    }
  }
  return filters;
}

function describeRate(input: Input): PublishedRate {
  const narrowed = ["MaxResults", "NextToken", "Filter"].some((member) => member in input);
  const byId = EC2_KINDS.some((kind) => kind.idsMember in input);
  return narrowed || byId
    ? { perSecond: 20, burst: 100 }
    : { perSecond: 10, burst: 50, shared: "unfiltered" };
}

function entryOf(kind: Ec2Kind, resource: Stored) {
  const tags = Array.from(resource.tags, ([key, value]) => ({ key, value }));
  const entry = {
    ...kind.entry(resource, resource.state ?? kind.stateFilter?.[1]),
    tagSet: tags.length > 0 ? { item: tags } : undefined,
    ...resource.extra,
  };
  if (kind.name !== "ec2-instances") return entry;
  const reservationId = resource.id.replace("i-", "r-");
  return { reservationId, ownerId: resource.account, instancesSet: { item: entry } };
}

function select(cx: Context, kind: Ec2Kind): { items: Stored[]; next?: string } {
  const [stateFilter = "", healthy = ""] = kind.stateFilter ?? [];
  const filters = checkFilters(cx, [kind.idFilter, stateFilter, "owner-id"]);
  const owners = [...many(cx.input.Owner), ...(filters.get("owner-id") ?? [])].map((owner) =>
    owner === "self" ? cx.account : owner,
  );
  const keep = (resource: Stored) =>
    !resource.removed &&
    (filters.get(stateFilter)?.includes(resource.state ?? healthy) ?? true) &&
    (owners.length === 0 || owners.includes(resource.owner ?? resource.account));

  const ids = many(cx.input[kind.idsMember]);
  if (ids.length > 0) {
    if (cx.input.MaxResults) {
      const message = `The parameter ${kind.idsMember} cannot be used with the parameter maxResults`;
      throw new Refusal([400, "InvalidParameterCombination"], message);
    }
    return { items: getAll(cx, ids).filter(keep) };
  }
  const filtered = filters.get(kind.idFilter)?.flatMap((id) => cx.find(kind.name, id) ?? []);
  if (!kind.maxPage) return { items: (filtered ?? cx.all(kind.name)).filter(keep) };
  const paging = {
    token: "NextToken",
    size: "MaxResults",
    min: 5,
    max: kind.maxPage,
    usual: Infinity,
  };
  return filtered ? cx.pageOfLists([filtered], paging, keep) : cx.page(kind.name, paging, keep);
}

function describe(kind: Ec2Kind): Action {
  return {
    rate: describeRate,
    iamResource: () => "*",
    names: (input) => input[kind.idsMember] ?? filtersOf(input).get(kind.idFilter),
    run(cx) {
      const { items, next } = select(cx, kind);
      const item = items.map((resource) => entryOf(kind, resource));
      return { [kind.listMember]: { item }, nextToken: next };
    },
  };
}

/** All of the batch is written, or none. */
function writeAll(cx: Context, tagsAfter: (resource: Stored) => ReadonlyMap<string, string>) {
  const resources = getAll(cx, cx.batch("ResourceId", many(cx.input.ResourceId), 1000));
  const results = resources.map((resource) => [resource, tagsAfter(resource)] as const);
  for (const [resource, tags] of results) cx.world.store.setTags(resource, tags);
}

function keysToDelete(resource: Stored, tags: readonly { Key: string; Value?: string }[]) {
  if (tags.length === 0) return [...resource.tags.keys()].filter((key) => !key.startsWith("aws:"));
  return tags
    .filter(({ Key, Value }) => Value === undefined || resource.tags.get(Key) === Value)
    .map(({ Key }) => Key);
}

export const ec2: Service = {
  name: "ec2",
  protocol: ec2Query,
  errors: { tooManyTags: [400, "TagLimitExceeded"] },
  taggingIam: { tag: ["CreateTags"], untag: ["DeleteTags"] },
  kinds: Object.fromEntries(EC2_KINDS.map((kind) => [kind.name, kindOf(kind)])),
  actions: {
    ...Object.fromEntries(EC2_KINDS.map((kind) => [kind.describe, describe(kind)])),
    DescribeRegions: {
      rate: describeRate,
      run({ world: { options }, input }) {
        const entries = (names: readonly string[], optInStatus: string) =>
          names.map((regionName) => ({ regionName, optInStatus }));
        const disabled = input.AllRegions === "true" ? options.disabledRegions : [];
        const item = [
          ...entries(options.regions, "opt-in-not-required"),
          ...entries(disabled, "not-opted-in"),
        ];
        return { regionInfo: { item } };
      },
    },
    DescribeTags: {
      rate: describeRate,
      iamResource: () => "*",
      names: (input) => filtersOf(input).get("resource-id"),
      run(cx) {
        const filters = checkFilters(cx, ["resource-id", "resource-type"]);
        const ids = filters.get("resource-id");
        const rows = ALL_KINDS.filter(
          ({ arnType }) => filters.get("resource-type")?.includes(arnType) ?? true,
        ).map(({ name, arnType }) =>
          (ids?.flatMap((id) => cx.find(name, id) ?? []) ?? cx.all(name)).flatMap(({ id, tags }) =>
            Array.from(tags, ([key, value]) => ({
              resourceId: id,
              resourceType: arnType,
              key,
              value,
            })),
          ),
        );
        const paging = {
          token: "NextToken",
          size: "MaxResults",
          min: 5,
          max: 1000,
          usual: Infinity,
        };
        const { items, next } = cx.pageOfLists(rows, paging);
        return { tagSet: { item: items }, nextToken: next };
      },
    },
    CreateTags: {
      write: true,
      rate: WRITE_RATE,
      names: (input) => input.ResourceId,
      run(cx) {
        const tags = cx.batch("Tag", pairsOf(cx.input.Tag), Infinity);
        writeAll(cx, (resource) => cx.tagsAfter(resource, tags));
      },
    },
    DeleteTags: {
      write: true,
      rate: WRITE_RATE,
      names: (input) => input.ResourceId,
      run(cx) {
        writeAll(cx, (resource) =>
          cx.tagsAfter(resource, [], keysToDelete(resource, many(cx.input.Tag))),
        );
      },
    },
  },
};
