import { type AwsError, hasCode, hasFault } from "../aws/calls/aws-error";
import { DEADLINE_TOO_NEAR } from "../aws/calls/call";
import { throwIfStopped } from "../aws/calls/context";
import type { Scope } from "../aws/calls/scope";
import { messageOf } from "../errors";
import type { Kind, Listed } from "../kinds/machinery/kind";
import type { Reading } from "../resources";
import { compareText, type Tags } from "../tags";
import { distinct } from "../words";
import type { FoundResource } from "./inventory";
import type { ProgressMeter } from "./progress";
import { readDirectly } from "./read-directly";
import { reasonOf } from "./reasons";

/** A listed resource, and what the scan has learnt of it so far. */
export type ScannedResource = { -readonly [Field in keyof FoundResource]: FoundResource[Field] } & {
  gone?: boolean;
};

/** The account can have no resources of a kind in a region. */
export interface NotOffered {
  /** AWS's answer, if that is because of the account. Otherwise the region lacks the service. */
  readonly toAccount?: string;
}

/** The resources of one kind in one region. */
export interface Listing {
  readonly aws: Scope;
  readonly kind: Kind;
  readonly region: string;
  /** By id, and in its order. */
  readonly resources: ReadonlyMap<string, ScannedResource>;
  /** The direct reads so far. */
  readonly readings: Map<ScannedResource, Reading>;
  /** Why the list is incomplete, if it is. */
  readonly incomplete?: string;
  readonly notOffered?: NotOffered;
}

export interface Pages {
  /** Sorted by id, each once. */
  readonly listed: readonly Listed[];
  readonly incomplete?: string;
  readonly notOffered?: NotOffered;
}

/** Every page of a kind's list. If one fails, the pages before it still count. */
export async function listAll(aws: Scope, kind: Kind, only?: readonly string[]): Promise<Pages> {
  const byId = new Map<string, Listed>();
  let incomplete: string | undefined;
  let notOffered: NotOffered | undefined;
  try {
    for await (const page of kind.list(aws, only)) for (const it of page) byId.set(it.id, it);
  } catch (error) {
    endScanIfFatal(aws, error);
    if (byId.size === 0 && hasFault(error, "not-offered", "unsupported"))
      notOffered = notOfferedBy(aws, error);
    if (!notOffered) incomplete = messageOf(error);
  }
  return {
    listed: [...byId.values()].sort((a, b) => compareText(a.id, b.id)),
    incomplete,
    notOffered,
  };
}

/** A call that has been answered before is offered, and a proxy's refusal says nothing of AWS. */
function notOfferedBy(aws: Scope, { fault, details }: AwsError): NotOffered | undefined {
  const { iamAction = "", answer } = details;
  if (aws.connection.regionAccess.answered.get(aws.region)?.has(iamAction)) return undefined;
  if (fault === "not-offered") return { toAccount: answer };
  return answer === undefined ? undefined : {};
}

/** A list that spans all regions is the same through each, and some may be denied or down. */
export async function listThroughAny(
  aws: Scope,
  kind: Kind,
  regions: readonly string[],
): Promise<Pages> {
  const [preferred = aws.connection.region, ...others] = distinct([
    ...regions,
    aws.connection.region,
  ]);
  const isWhole = (it: Pages): boolean => it.incomplete === undefined && !it.notOffered;
  const first = await listAll(aws.inRegion(preferred), kind);
  if (isWhole(first)) return first;
  const tries = await Promise.all(others.map((region) => listAll(aws.inRegion(region), kind)));
  return tries.find(isWhole) ?? first;
}

export function sortedTags(tags: Tags): NonNullable<FoundResource["tags"]> {
  return [...tags].sort((a, b) => compareText(a[0], b[0]));
}

export function isReadable({ excluded, gone, unread }: ScannedResource): boolean {
  return !excluded && !gone && unread === undefined;
}

/** Ends the scan if the error means that it cannot finish. Other errors cost only a part of it. */
export function endScanIfFatal({ context }: Scope, error: unknown): void {
  if (hasCode(error, DEADLINE_TOO_NEAR)) context.stop(error.message);
  throwIfStopped(context);
}

/** Replaces the index's tags, or missing ones, by a direct read. */
export async function confirm(
  { aws, kind, region, readings }: Listing,
  resources: readonly ScannedResource[],
  meter: ProgressMeter,
): Promise<void> {
  const unconfirmed = resources.filter((it) => isReadable(it) && (!it.tags || it.fromIndex));
  const part = `${kind.name} ${region} direct`;
  meter.expect(part, unconfirmed.length);
  await readDirectly(aws, kind, unconfirmed, {
    found(resource, reading) {
      Object.assign(resource, { tags: sortedTags(reading.tags), fromIndex: false });
      readings.set(resource, reading);
      meter.finish(part, 1);
    },
    failed(resource, error) {
      endScanIfFatal(aws, error);
      Object.assign(resource, { tags: undefined, fromIndex: false });
      if (hasFault(error, "gone")) resource.gone = true;
      else if (hasFault(error, "busy")) resource.busy ??= messageOf(error);
      else resource.unread = reasonOf(error, resource);
      meter.finish(part, 1);
    },
  });
}
