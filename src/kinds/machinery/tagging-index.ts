import type * as Sdk from "@aws-sdk/client-resource-groups-tagging-api";
import { AwsError, type Fault } from "../../aws/calls/aws-error";
import { explainRefusal } from "../../aws/calls/refusals";
import type { Scope } from "../../aws/calls/scope";
import type { Service } from "../../aws/calls/service";
import { chunks } from "../../lists";
import type { Target } from "../../resources";
import type { Tags } from "../../tags";
import { defineService } from "./declare";
import type { Listing } from "./kind-spec";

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
  const ResourceARNList = targets.map(({ arn }) => arn);
  const output = await aws.call(tagging, "GetResources", { ResourceARNList });
  // A token may not be sent with ARNs, so the rest of a cut-off answer comes from smaller calls.
  if (output.PaginationToken && targets.length > 1) {
    const halves = chunks(targets, Math.ceil(targets.length / 2));
    return new Map(
      (await Promise.all(halves.map((half) => readIndex(aws, half)))).flatMap((it) => [...it]),
    );
  }
  const ids = new Map(targets.map(({ arn, id }) => [arn, id]));
  for (const { ResourceARN = "", Tags } of output.ResourceTagMappingList ?? []) {
    const id = ids.get(ResourceARN);
    if (id !== undefined) found.set(id, tagsFrom(Tags));
  }
  return found;
}

/** Tags up to 20 resources. The call succeeds even if some fail: those are returned, by id. */
export async function tagThroughIndex(aws: Scope, targets: Targets, tags: Tags): Promise<Failures> {
  const input = { ResourceARNList: targets.map(({ arn }) => arn), Tags: Object.fromEntries(tags) };
  return failuresOf(targets, await aws.call(tagging, "TagResources", input), "tag:TagResources");
}

export async function untagThroughIndex(
  aws: Scope,
  targets: Targets,
  keys: readonly string[],
): Promise<Failures> {
  const input = { ResourceARNList: targets.map(({ arn }) => arn), TagKeys: [...keys] };
  return failuresOf(
    targets,
    await aws.call(tagging, "UntagResources", input),
    "tag:UntagResources",
  );
}

function failuresOf(targets: Targets, output: Sdk.TagResourcesOutput, iamAction: string): Failures {
  const failures = new Map<string, AwsError>();
  for (const { id, arn } of targets) {
    const failure = output.FailedResourcesMap?.[arn];
    if (failure) failures.set(id, errorOf(failure, iamAction));
  }
  return failures;
}

/** The codes are those of whichever service owns the resource, so only their families are known. */
const FAULTS: readonly (readonly [RegExp, Fault])[] = [
  [/Throttl|TooManyRequests|RequestLimitExceeded|SlowDown|Rate exceeded/i, "unavailable"],

  [/^[\w.]*(NotFound|NoSuch|NonExistent|DoesNotExist)/, "gone"],
  // The index lists deleted resources for hours, and some services then say so only in words.
  [/\b(does not exist|not (be )?found|(has been|was|is) deleted)\b/i, "gone"],
  [/^(OperationInProgress|ResourceInUse|Invalid\w+State)|Must be Ready/, "busy"],
];

const CONTENDED =
  /^(OperationAborted|ResourceContention|ConcurrentModification)|tags are being updated/;

function errorOf(failure: Sdk.FailureInfo, iamAction: string): AwsError {
  const { ErrorCode, ErrorMessage, StatusCode = 400 } = failure;
  const code = ErrorCode ?? "UnknownError";
  const message = `${code}: ${ErrorMessage ?? "the Tagging API gave no reason"}`;
  const why = explainRefusal(iamAction, code, message);
  if (why)
    return new AwsError(why.details.tagPolicy ? "refused" : "denied", why.message, why.details);
  if (CONTENDED.test(message)) return new AwsError("busy", message, { code, contended: true });
  const known =
    StatusCode === 404 ? "gone" : FAULTS.find(([pattern]) => pattern.test(message))?.[1];
  if (known) return new AwsError(known, message, { code });
  const serverFault = StatusCode >= 500;
  const fault = serverFault || StatusCode === 429 ? "unavailable" : "refused";
  return new AwsError(fault, message, { code, mayHaveLanded: serverFault });
}
