import type { AwsError } from "../../aws/calls/aws-error";
import { parseArn } from "./arn";
import { writeEach } from "./define-tagging";
import type { Kind } from "./kind";
import { USUAL_LIMITS } from "./limits";
import { required, tagsFrom } from "./tag-shapes";
import { INDEX, readIndex, TAGGING, tagThroughIndex, untagThroughIndex } from "./tagging-index";

/**
 * The kind `indexed:<service>[:<type>]`, which works through the Tagging API alone. A `sibling`,
 * an adapter for the same service, knows that service's limits and permissions.
 */
export function indexedKind(service: string, type: string | undefined, sibling?: Kind): Kind {
  const filter = type === undefined ? service : `${service}:${type}`;
  // The ARNs of a few services, such as SNS, do not name the type.
  const typePattern = type === undefined ? "" : `(/?${type}[/:]|[^/:]+$)`;
  // The Tagging API acts with the caller's rights in the service, which mostly have these names.
  const ownActions = sibling?.iam.write ?? [`${service}:TagResource`, `${service}:UntagResource`];
  const write = ["tag:TagResources", "tag:UntagResources", ...ownActions];
  return {
    name: `indexed:${filter}`,
    description: `Resources of ${filter} that have or had a tag`,
    service: TAGGING,
    reach: "regional",
    arnPattern: new RegExp(`^arn:[^:]+:${service}:[^:]*:[^:]*:${typePattern}`),
    keyElements: ["Name"],
    listsTags: true,
    indexOnly: true,
    limits: sibling?.limits ?? USUAL_LIMITS,
    sideEffect: sibling?.sideEffect,
    iam: { ...sibling?.iam, read: ["tag:GetResources"], write },
    batch: { read: 100 },
    async *list(aws) {
      const input = { ResourceTypeFilters: [filter], ResourcesPerPage: 100 };
      for await (const page of INDEX.pages(aws, input)) {
        yield page.flatMap(({ ResourceARN, Tags }) => {
          const arn = required(ResourceARN, "the ARN of a resource");
          const { accountId, resource: id } = parseArn(arn);
          if (accountId !== "" && accountId !== aws.accountId) return [];
          return { id, arn, tags: tagsFrom(Tags), keyElements: [id.replace(/^\/?[^/:]+[/:]/, "")] };
        });
      }
    },
    read: readIndex,
    tag: writeEach((aws, it, tags) => tagThroughIndex(aws, [it], tags).then(throwFailure)),
    untag: writeEach((aws, it, keys) => untagThroughIndex(aws, [it], keys).then(throwFailure)),
  };
}

function throwFailure(failures: ReadonlyMap<string, AwsError>): void {
  const [failure] = failures.values();
  if (failure) throw failure;
}
