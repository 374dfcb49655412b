import type { Filter, TagDescription } from "@aws-sdk/client-ec2";
import type { Scope } from "../../aws/calls/scope";
import { remembered } from "../../lists";
import type { Tags } from "../../tags";
import { defineKind, type NamedKind } from "./define-kind";
import type { Tagging } from "./define-tagging";
import { giveUp, isUnavailableCall, type Shortcut } from "./fallback";
import type { KindSpec, Listing } from "./kind-spec";
import { ANY_CHARACTER, type LimitOptions, tagLimits } from "./limits";
import { isKept } from "./listed";
import { type TagsPath, type TextPath, valueAt } from "./paths";
import { collect } from "./request";
import { tagsFrom } from "./tag-shapes";

const SECOND_LOOK: Shortcut = {
  iamAction: "ec2:DescribeTags",
  otherwise: "EC2 resources that show no tags are not checked a second time",
  gain: "safer",
};

type AllTags = Listing<TagDescription>;

interface Ec2Spec<Item, Name extends string> extends Omit<KindSpec<Item, Name>, "tagging"> {
  readonly id: TextPath<Item>;
  /** The filter that selects by id. Without one, a read lists them all. */
  readonly idFilter?: string;
  /** Its listing has been seen without tags that the resource has. */
  readonly omitsTags?: true;
  /** The input member for filters, where that is not `Filters`. */
  readonly filtersMember?: "Filter";
  /** Further filters of a read, in place of the listing's. */
  readonly readFilters?: Filter[];
  readonly alsoRefuses?: LimitOptions["also"];
}

/** Gives the function that declares an EC2 kind. Its listing has its tags, and also reads them. */
export function ec2Kinds(allTags: AllTags, tagging: Tagging) {
  return <Item, Name extends string>(spec: Ec2Spec<Item, Name>): NamedKind<Name> => {
    const { idFilter, filtersMember = "Filters", readFilters = [] } = spec;
    const listFilters = valueAt(spec.list.requests[0]?.input, filtersMember) as
      Filter[] | undefined;
    const byId = (Values: string[], others: Filter[] = []): object =>
      idFilter ? { [filtersMember]: [{ Name: idFilter, Values }, ...others] } : {};
    const tags = spec.tags ?? ("Tags" as TagsPath<Item>);
    // By filter: asked for by id, one vanished resource would fail the whole call.
    const read: Tagging["read"] = async (aws, targets) => {
      const ids = targets.map(({ id }) => id);
      const items = await collect(spec.list.pages(aws, byId(ids, readFilters)));
      const found = items
        .filter((item) => ids.includes(String(valueAt(item, spec.id))) && isKept(spec, item, aws))
        .map((item) => [String(valueAt(item, spec.id)), tagsFrom(valueAt(item, tags))] as const);
      const bare = found.filter(([, { size }]) => size === 0).map(([id]) => id);
      return new Map([...found, ...(await lookAgain(aws, allTags, bare))]);
    };
    const limits = tagLimits({ alphabet: ANY_CHARACTER, also: spec.alsoRefuses });
    return defineKind({
      ...spec,
      tags: spec.omitsTags ? undefined : tags,
      narrowed: idFilter ? (ids) => byId(ids, listFilters) : undefined,
      tagging: { ...tagging, read, limits },
    });
  };
}

/** EC2's descriptions have been seen to leave tags out silently, so "none" is asked again. */
async function lookAgain(aws: Scope, allTags: AllTags, ids: string[]): Promise<Map<string, Tags>> {
  const found = new Map<string, Map<string, string>>();
  if (ids.length === 0 || aws.avoids(SECOND_LOOK.iamAction)) return found;
  try {
    const pages = allTags.pages(aws, { Filters: [{ Name: "resource-id", Values: ids }] });
    for (const { ResourceId = "", Key = "", Value = "" } of await collect(pages)) {
      remembered(found, ResourceId, () => new Map<string, string>()).set(Key, Value);
    }
  } catch (error) {
    if (!isUnavailableCall(error)) throw error;
    giveUp(aws, SECOND_LOOK, error);
  }
  return found;
}
