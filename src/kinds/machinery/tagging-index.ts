import type { FailureInfo } from "@aws-sdk/client-resource-groups-tagging-api";
import { AwsError, type Fault } from "../../aws/calls/aws-error";
import type { Scope } from "../../aws/calls/scope";
import type { Target } from "../../resources";
import type { Tags } from "../../tags";
import { TAGGING } from "./services";
import { fromPairs, toRecord } from "./tag-shapes";

export { TAGGING };

/** What the index holds for up to 100 resources, by id. It omits those never tagged, and it lags. */
export async function readIndex(
  aws: Scope,
  targets: readonly Target[],
): Promise<Map<string, Tags>> {
  const found = new Map<string, Tags>();
  // Without ARNs, the call would list the whole region.
  if (targets.length === 0) return found;
  const ids = new Map(targets.map(({ arn, id }) => [arn, id]));
  const pages = aws.pages(
    TAGGING,
    "GetResources",
    { ResourceARNList: [...ids.keys()] },
    "PaginationToken",
    (page) => page.PaginationToken,
  );
  for await (const page of pages) {
    for (const { ResourceARN = "", Tags } of page.ResourceTagMappingList ?? []) {
      const id = ids.get(ResourceARN);
      if (id !== undefined) found.set(id, fromPairs(Tags));
    }
  }
  return found;
}

/** Tags up to 20 resources. The call succeeds even if some fail: those are returned, by id. */
export async function tagThroughIndex(
  aws: Scope,
  targets: readonly Target[],
  tags: Tags,
): Promise<Map<string, AwsError>> {
  const { FailedResourcesMap } = await aws.call(TAGGING, "TagResources", {
    ResourceARNList: targets.map(({ arn }) => arn),
    Tags: toRecord(tags),
  });
  return failuresOf(targets, FailedResourcesMap);
}

export async function untagThroughIndex(
  aws: Scope,
  targets: readonly Target[],
  keys: readonly string[],
): Promise<Map<string, AwsError>> {
  const { FailedResourcesMap } = await aws.call(TAGGING, "UntagResources", {
    ResourceARNList: targets.map(({ arn }) => arn),
    TagKeys: [...keys],
  });
  return failuresOf(targets, FailedResourcesMap);
}

function failuresOf(
  targets: readonly Target[],
  failed: Readonly<Record<string, FailureInfo>> = {},
): Map<string, AwsError> {
  const failures = new Map<string, AwsError>();
  for (const { id, arn } of targets) {
    const failure = failed[arn];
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

function errorOf({ ErrorCode, ErrorMessage, StatusCode = 400 }: FailureInfo): AwsError {
  const code = ErrorCode ?? "UnknownError";
  const message = `${code}: ${ErrorMessage ?? "the Tagging API gave no reason"}`;
  const known = FAULTS.find(([pattern]) => pattern.test(message))?.[1];
  if (known) return new AwsError(known, message, { code });
  const serverFault = StatusCode >= 500;
  const fault = serverFault || StatusCode === 429 ? "unavailable" : "refused";
  return new AwsError(fault, message, { code, mayHaveLanded: serverFault });
}
