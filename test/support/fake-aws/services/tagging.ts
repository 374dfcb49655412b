import type { Context } from "../context";
import { awsJson } from "../protocols/json";
import {
  iamPrefixOf,
  many,
  Refusal,
  tagList,
  type Action,
  type Pairs,
  type Service,
} from "../service";
import type { Stored } from "../store";
import { refuseIfAbac } from "./s3";
import { pairsOfMap } from "./tag-actions";

const PAGING = { token: "PaginationToken", size: "ResourcesPerPage", max: 100, usual: 50 };

/** The one region of each partition whose index holds the global resources. */
const HOME_REGIONS: Readonly<Record<string, string>> = {
  aws: "us-east-1",
  "aws-cn": "cn-northwest-1",
  "aws-us-gov": "us-gov-west-1",
};

function isHere(cx: Context, { region }: { region: string }) {
  return cx.region === (region === "global" ? HOME_REGIONS[cx.world.options.partition] : region);
}

function shown(cx: Context, resource: Stored) {
  const { unindexed } = cx.serving.kindNamed(resource.kind).kind;
  return unindexed || !isHere(cx, resource) ? undefined : cx.world.store.indexed(resource);
}

function select(cx: Context): { items: readonly Stored[]; next?: string } {
  const { store } = cx.world;
  if (cx.input.ResourceARNList) {
    if (
      cx.input.ResourceTypeFilters ||
      cx.input.TagFilters ||
      cx.input.ResourcesPerPage ||
      cx.input.PaginationToken
    ) {
      throw cx.invalid("ResourceARNList cannot be combined with filters or paging");
    }
    const arns = cx.batch("ResourceARNList", many(cx.input.ResourceARNList), 100);
    const known = arns.flatMap((arn) => store.onceWithArn(cx.account, arn) ?? []);
    return { items: known.filter((resource) => shown(cx, resource)) };
  }
  if (cx.input.TagFilters) throw new Error("The fake AWS does not know TagFilters");
  const filters = many(cx.input.ResourceTypeFilters);
  const wanted = (type: string) =>
    filters.length === 0 || filters.some((filter) => `${type}:`.startsWith(`${filter}:`));
  const shelves = store.shelves(undefined, cx).filter(({ types }) => [...types].some(wanted));
  return cx.pageOver(shelves, PAGING, (resource) => wanted(resource.type) && !!shown(cx, resource));
}

/** The Tagging API makes the service's own call on the caller's behalf. */
function writeOne(cx: Context, arn: string, set: Pairs, remove: readonly string[]) {
  const { world, caller, faults, kindNamed } = cx.serving;
  const resource = world.store.onceWithArn(cx.account, arn);
  if (!resource || !isHere(cx, resource))
    throw cx.invalid(`${arn} is not a resource of this region`);
  const { kind, service } = kindNamed(resource.kind);
  const needed = (service.taggingIam?.[set.length > 0 ? "tag" : "untag"] ?? []).map(
    (action) => `${iamPrefixOf(service)}:${action}`,
  );
  const injected = faults.find(
    ({ errorInside, id }) => errorInside && many(id ?? resource.id).includes(resource.id),
  )?.errorInside;
  if (injected) throw cx.injected(injected, needed.at(-1) ?? "", arn, service);
  const denied = needed.find((action) => !world.identities.allows(caller, action, arn));
  if (denied) throw cx.denial(denied, arn, service);
  if (resource.removed) throw kind.gone(resource.id);
  // Unconfirmed, but likely while it needs the permission for PutBucketTagging.
  refuseIfAbac(resource);
  cx.write(resource, set, remove);
}

function writing(changes: (cx: Context) => [set: Pairs, remove: readonly string[]]): Action {
  return {
    write: true,
    rate: { perSecond: 5 },
    names: (input) => input.ResourceARNList,
    iamResource: () => "*",
    run(cx) {
      const [set, remove] = changes(cx);
      const FailedResourcesMap: Record<string, object> = {};
      for (const arn of cx.batch("ResourceARNList", many(cx.input.ResourceARNList), 20)) {
        try {
          writeOne(cx, arn, set, remove);
        } catch (error) {
          if (!(error instanceof Refusal)) throw error;
          const { status: StatusCode, code: ErrorCode, message: ErrorMessage } = error;
          FailedResourcesMap[arn] = { StatusCode, ErrorCode, ErrorMessage };
        }
      }
      return { FailedResourcesMap };
    },
  };
}

export const tagging: Service = {
  name: "tagging",
  iamPrefix: "tag",
  protocol: awsJson("1.1"),
  errors: {
    throttled: [400, "ThrottledException"],
    internal: [500, "InternalServiceException"],
    invalid: [400, "InvalidParameterException"],
  },
  // For the services that the fake knows only through the index.
  taggingIam: { tag: ["TagResource"], untag: ["UntagResource"] },
  actions: {
    GetResources: {
      rate: { perSecond: 15 },
      names: (input) => input.ResourceARNList,
      iamResource: () => "*",
      run(cx) {
        const { items, next = "" } = select(cx);
        const ResourceTagMappingList = items.map((resource) => ({
          ResourceARN: resource.arn,
          Tags: tagList(shown(cx, resource) ?? []),
        }));
        return { ResourceTagMappingList, PaginationToken: next };
      },
    },
    TagResources: writing((cx) => [cx.batch("Tags", pairsOfMap(cx.input.Tags), 50), []]),
    UntagResources: writing((cx) => [[], cx.batch("TagKeys", many(cx.input.TagKeys), 50)]),
  },
};
