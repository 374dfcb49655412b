import type { Filter } from "@aws-sdk/client-ec2";
import type { Scope } from "../../aws/calls/scope";
import type { Tags } from "../../tags";
import { arnIn, arnPattern } from "./arn";
import { collect, defineKind, type KindSpec, type NamedKind } from "./define-kind";
import { giveUp, isUnavailableCall, type Shortcut } from "./fallback";
import type { Listed } from "./kind";
import { ANY_CHARACTER, type LimitOptions, tagLimits } from "./limits";
import { EC2 } from "./services";
import { fromPairs, required, type TagPair, toPairs } from "./tag-shapes";

/** The most values that EC2 takes in the filters of one call, less room for a kind's own. */
const BATCH = 190;

const SECOND_LOOK: Shortcut = {
  iamAction: "ec2:DescribeTags",
  otherwise: "EC2 resources that show no tags are not checked a second time",
  gain: "safer",
};

interface Tagged {
  readonly Tags?: TagPair[] | undefined;
}

interface Ec2Spec<Page, Item, Name extends string> extends Pick<
  KindSpec<Page, Item, Name>,
  "name" | "description" | "parentKinds" | "listActions" | "keyElements"
> {
  /** As in its ARNs. */
  readonly type: string;
  readonly arnHasAccount?: false;
  /** The filter that selects by id. */
  readonly idFilter: string;
  readonly alsoRefuses?: LimitOptions["also"];
  readonly pages: (aws: Scope, filters: Filter[] | undefined) => AsyncIterable<Page>;
  readonly items: (page: Page, aws: Scope) => readonly (Item & Tagged)[] | undefined;
  readonly identify: (
    item: Item,
  ) => Pick<Listed, "parents" | "details"> & { id: string | undefined };
}

/** All EC2 kinds list their tags and share the calls that write them. */
export function ec2Kind<Page, Item, Name extends string>(
  spec: Ec2Spec<Page, Item, Name>,
): NamedKind<Name> {
  const { type, arnHasAccount = true, idFilter, alsoRefuses, pages, identify, ...facts } = spec;
  return defineKind<Page, Item, Name>({
    ...facts,
    arnPattern: arnPattern("ec2", `${type}/`),
    listsTags: true,
    pages: (aws) => pages(aws, undefined),
    identify(item, aws) {
      const identity = identify(item);
      const resource = `${type}/${identity.id ?? ""}`;
      const arn = arnIn(aws, "ec2", resource, arnHasAccount ? {} : { accountId: "" });
      return { ...identity, arn, tags: fromPairs((item as Tagged).Tags) };
    },
    tagging: {
      service: EC2,
      limits: tagLimits({ alphabet: ANY_CHARACTER, also: alsoRefuses }),
      iam: { read: ["DescribeTags"], write: ["CreateTags", "DeleteTags"] },
      batch: { read: BATCH, write: BATCH },
      // By filter: asked for by id, one vanished resource would fail the whole call.
      async read(aws, targets) {
        const filter = { Name: idFilter, Values: targets.map(({ id }) => id) };
        const items = await collect(pages(aws, [filter]), (page) => spec.items(page, aws));
        const found = items.map((item): [string, Tags] => [
          required(identify(item).id, "the id of a resource"),
          fromPairs(item.Tags),
        ]);
        const bare = found.filter(([, tags]) => tags.size === 0).map(([id]) => id);
        return new Map([...found, ...(await lookAgain(aws, bare))]);
      },
      async tag(aws, targets, tags) {
        const Resources = targets.map(({ id }) => id);
        await aws.call(EC2, "CreateTags", { Resources, Tags: toPairs(tags) });
      },
      async untag(aws, targets, keys) {
        const Resources = targets.map(({ id }) => id);
        await aws.call(EC2, "DeleteTags", { Resources, Tags: keys.map((Key) => ({ Key })) });
      },
    },
  });
}

/** EC2's descriptions have been seen to leave tags out silently, so "none" is asked again. */
async function lookAgain(aws: Scope, ids: string[]): Promise<Map<string, Tags>> {
  const found = new Map<string, Map<string, string>>();
  if (ids.length === 0 || aws.avoids(SECOND_LOOK.iamAction)) return found;
  const input = { Filters: [{ Name: "resource-id", Values: ids }], MaxResults: 1000 };
  const pages = aws.pages(EC2, "DescribeTags", input, "NextToken", (page) => page.NextToken);
  try {
    for (const { ResourceId = "", Key = "", Value = "" } of await collect(
      pages,
      (page) => page.Tags,
    )) {
      found.set(ResourceId, (found.get(ResourceId) ?? new Map<string, string>()).set(Key, Value));
    }
  } catch (error) {
    if (!isUnavailableCall(error)) throw error;
    giveUp(aws, SECOND_LOOK, error);
  }
  return found;
}
