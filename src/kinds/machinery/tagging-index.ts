import type * as Sdk from "@aws-sdk/client-resource-groups-tagging-api";
import { AwsError, type Fault } from "../../aws/calls/aws-error";
import type { Scope } from "../../aws/calls/scope";
import type { Service } from "../../aws/calls/service";
import type { Target } from "../../resources";
import type { Tags } from "../../tags";
import { defineService } from "./declare";
import type { Listing } from "./define-kind";
import { collect } from "./request";
import { tagsFrom } from "./tag-shapes";

type Targets = readonly Target[];
type Failures = Map<string, AwsError>;

const tagging = defineService({
  names: ["resourcegroupstaggingapi", "resourcegroupstagging"],
  endpointId: "RESOURCE_GROUPS_TAGGING_API",
  iamPrefix: "tag",
  load: () => require("@aws-sdk/client-resource-groups-tagging-api") as typeof Sdk,
  writes: ["TagResources", "UntagResources"],
  rate: { perSecond: 15 },
  rates: { TagResources: { perSecond: 5 }, UntagResources: { perSecond: 5 } },
  gone: undefined,
});

export const TAGGING: Service = tagging;

export const INDEX: Listing<{ ResourceARN?: string; Tags?: object[] }> = tagging.list(
  "GetResources",
  {},
  "ResourceTagMappingList",
  "PaginationToken",
);

/** What the index holds for up to 100 resources, by id. It omits those never tagged, and it lags. */
export async function readIndex(aws: Scope, targets: Targets): Promise<Map<string, Tags>> {
  const found = new Map<string, Tags>();
  // Without ARNs, the call would list the whole region.
  if (targets.length === 0) return found;
  const ids = new Map(targets.map(({ arn, id }) => [arn, id]));
  const entries = await collect(INDEX.pages(aws, { ResourceARNList: [...ids.keys()] }));
  for (const { ResourceARN = "", Tags } of entries) {
    const id = ids.get(ResourceARN);
    if (id !== undefined) found.set(id, tagsFrom(Tags));
  }
  return found;
}

/** Tags up to 20 resources. The call succeeds even if some fail: those are returned, by id. */
export async function tagThroughIndex(aws: Scope, targets: Targets, tags: Tags): Promise<Failures> {
  const input = { ResourceARNList: targets.map(({ arn }) => arn), Tags: Object.fromEntries(tags) };
  return failuresOf(targets, await aws.call(tagging, "TagResources", input));
}

export async function untagThroughIndex(
  aws: Scope,
  targets: Targets,
  keys: readonly string[],
): Promise<Failures> {
  const input = { ResourceARNList: targets.map(({ arn }) => arn), TagKeys: [...keys] };
  return failuresOf(targets, await aws.call(tagging, "UntagResources", input));
}

function failuresOf(targets: Targets, output: Sdk.TagResourcesOutput): Failures {
  const failures = new Map<string, AwsError>();
  for (const { id, arn } of targets) {
    const failure = output.FailedResourcesMap?.[arn];
    if (failure) failures.set(id, errorOf(failure));
  }
  return failures;
}

/** The codes are those of whichever service owns the resource, so only their families are known. */
const FAULTS: readonly (readonly [RegExp, Fault])[] = [
  [/Throttl|TooManyRequests|RequestLimitExceeded|SlowDown|Rate exceeded/i, "unavailable"],
  [/AccessDenied|Unauthorized|AuthorizationError|InsufficientPrivileges|not authorized/i, "denied"],
  [/^[\w.]*(NotFound|NoSuch|NonExistent|DoesNotExist)/, "gone"],
  [/^(OperationInProgress|OperationAborted|ResourceInUse|Invalid\w+State)|Must be Ready/, "busy"],
];

function errorOf({ ErrorCode, ErrorMessage, StatusCode = 400 }: Sdk.FailureInfo): AwsError {
  const code = ErrorCode ?? "UnknownError";
  const message = `${code}: ${ErrorMessage ?? "the Tagging API gave no reason"}`;
  const known = FAULTS.find(([pattern]) => pattern.test(message))?.[1];
  if (known) return new AwsError(known, message, { code });
  const serverFault = StatusCode >= 500;
  const fault = serverFault || StatusCode === 429 ? "unavailable" : "refused";
  return new AwsError(fault, message, { code, mayHaveLanded: serverFault });
}
