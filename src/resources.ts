import { compareText, type Tags } from "./tags";

/** Set where the entries of an organization's accounts stand in one list. */
export interface InAccount {
  readonly accountId?: string;
  readonly accountName?: string;
}

export interface ResourceRef extends InAccount {
  readonly kind: string;
  /** `global` for a resource that has none. */
  readonly region: string;
  readonly id: string;
}

/** All that a tag call needs to address a resource. Plans and journals store it. */
export interface Target {
  /** Unique within its kind and region. */
  readonly id: string;
  readonly arn: string;
  /** Further facts that the kind's calls or limits need, such as a queue's URL. */
  readonly details?: Readonly<Record<string, string>>;
}

/** Tags as the service itself gave them, and the `performance.now()` at which it did. */
export interface Reading {
  readonly tags: Tags;
  readonly at: number;
}

/** Direct reads by ARN, which an apply that follows at once need not repeat. */
export type Readings = ReadonlyMap<string, Reading>;

export function refOf({ kind, region, id, accountId, accountName }: ResourceRef): ResourceRef {
  return accountId ? { kind, region, id, accountId, accountName } : { kind, region, id };
}

export function targetOf({ id, arn, details }: Target): Target {
  return details ? { id, arn, details } : { id, arn };
}

/** Text that identifies a resource, or with `key` one of its tags. */
export function nameOf({ kind, region, id, accountId = "" }: ResourceRef, key?: string): string {
  return accountId + JSON.stringify([kind, region, id, key]);
}

export function placeOf({ kind, region }: Omit<ResourceRef, "id">): string {
  return `${kind} ${region}`;
}

type Placed = Omit<ResourceRef, "id"> & { readonly id?: string };

export function compareRefs(a: Placed, b: Placed): number {
  return (
    compareText(a.kind, b.kind) ||
    compareText(a.region, b.region) ||
    compareText(a.id ?? "", b.id ?? "")
  );
}

type ArnParts = Record<"partition" | "service" | "region" | "accountId" | "resource", string>;

/** A part that the ARN lacks is empty. */
export function parseArn(arn: string): ArnParts {
  const [, partition = "", service = "", region = "", accountId = "", ...rest] = arn.split(":");
  return { partition, service, region, accountId, resource: rest.join(":") };
}

/**
 * The ARN as its kind lists it. The console shows a log group's with `:*` at its end, and bills and
 * events may give a snapshot's or an image's with the account.
 */
export function normalizeArn(arn: string): string {
  return arn.replace(/:\*$/, "").replace(/^(arn:[^:]+:ec2:[^:]*:)\d+(?=:(snapshot|image)\/)/, "$1");
}

/** Undefined for anything but `s3://bucket` or `s3://bucket/key`. */
export function parseS3Url(url: string): { bucket: string; key: string } | undefined {
  const [, bucket, key = ""] = /^s3:\/\/([^/]+)\/?(.*)$/s.exec(url) ?? [];
  return bucket === undefined ? undefined : { bucket, key };
}
