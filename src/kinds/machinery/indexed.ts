import type { AwsError } from "../../aws/calls/aws-error";
import { arnPattern, parseArn } from "./arn";
import { defineKind, writesOneByOne } from "./define-kind";
import type { Kind } from "./kind";
import { TAGGING } from "./services";
import { fromPairs } from "./tag-shapes";
import { readIndex, tagThroughIndex, untagThroughIndex } from "./tagging-index";

/**
 * The kind `indexed:<service>[:<type>]`, which works through the Tagging API alone. A `sibling`,
 * an adapter for the same service, knows that service's limits and permissions.
 */
export function indexedKind(service: string, type: string | undefined, sibling?: Kind): Kind {
  const filter = type === undefined ? service : `${service}:${type}`;
  const kind = defineKind({
    name: `indexed:${filter}`,
    description: `Resources of ${filter} that have or had a tag`,
    arnPattern: arnPattern(service, type === undefined ? "" : typePattern(type)),
    listsTags: true,
    tagging: {
      service: TAGGING,
      iam: { read: [], write: ["TagResources", "UntagResources"] },
      batch: { read: 100 },
      read: readIndex,
      ...writesOneByOne({
        tag: (aws, target, tags) => tagThroughIndex(aws, [target], tags).then(throwFailure),
        untag: (aws, target, keys) => untagThroughIndex(aws, [target], keys).then(throwFailure),
      }),
    },
    listActions: ["GetResources"],
    pages: (aws) =>
      aws.pages(
        TAGGING,
        "GetResources",
        { ResourceTypeFilters: [filter], ResourcesPerPage: 100 },
        "PaginationToken",
        (page) => page.PaginationToken,
      ),
    items: (page, aws) =>
      page.ResourceTagMappingList?.map(({ ResourceARN: arn, Tags }) => {
        const { accountId, resource } = parseArn(arn ?? "");
        return { arn, accountId, resource, Tags, Name: resource.replace(/^\/?[^/:]+[/:]/, "") };
      }).filter(({ accountId }) => accountId === "" || accountId === aws.accountId),
    keyElements: ["Name"],
    identify: ({ resource, arn, Tags }) => ({ id: resource, arn, tags: fromPairs(Tags) }),
  });
  // The Tagging API acts with the caller's rights in the service, which mostly have these names.
  const ownActions = sibling?.iam.write ?? [`${service}:TagResource`, `${service}:UntagResource`];
  return {
    ...kind,
    indexOnly: true,
    limits: sibling?.limits ?? kind.limits,
    sideEffect: sibling?.sideEffect,
    iam: { ...sibling?.iam, read: kind.iam.read, write: [...kind.iam.write, ...ownActions] },
  };
}

/** The ARNs of a few services, such as SNS, do not name the type. */
function typePattern(type: string): string {
  return `(/?${type}[/:]|[^/:]+$)`;
}

function throwFailure(failures: ReadonlyMap<string, AwsError>): void {
  const [failure] = failures.values();
  if (failure) throw failure;
}
