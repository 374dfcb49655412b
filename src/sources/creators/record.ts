import { z } from "zod";
import type { CreateEvent } from "../../kinds/machinery/kind";

/** CloudTrail leaves out, or nulls, whatever does not apply. */
const text = z.string().optional().catch(undefined);

const identitySchema = z.object({
  type: text,
  arn: text,
  userName: text,
  invokedBy: text,
  sessionContext: z
    .object({
      sourceIdentity: text,
      sessionIssuer: z.object({ userName: text }).optional().catch(undefined),
    })
    .optional()
    .catch(undefined),
});

const recordSchema = z.looseObject({
  eventSource: z.string(),
  eventName: z.string(),
  eventTime: z.string().refine((time) => !Number.isNaN(Date.parse(time))),
  awsRegion: z.string(),
  errorCode: text,
  userIdentity: identitySchema.catch({}),
});

export type UserIdentity = z.infer<typeof identitySchema>;

/** One API call, as CloudTrail records it. */
export type TrailRecord = z.infer<typeof recordSchema>;

export function parseRecord(value: unknown): TrailRecord | undefined {
  return recordSchema.safeParse(value).data;
}

/** A name alone is not enough: `CreateCluster` belongs to many services. */
export function isCallOf(record: TrailRecord, { source, name }: CreateEvent): boolean {
  return record.eventSource === source && record.eventName === name;
}

export function valuesAt(record: TrailRecord, path: string): unknown[] {
  let values: unknown[] = [record];
  for (const field of path.replaceAll("[]", "").split(".")) {
    values = values.flatMap((value) => (value as Record<string, unknown> | null)?.[field] ?? []);
  }
  return values;
}

/** The ids or ARNs of what the call created. None if the record was cut short. */
export function namesIn(record: TrailRecord, { path }: CreateEvent): string[] {
  // A queue's URL has several forms, which all end in its name, and a zone's id has a prefix.
  return valuesAt(record, path).flatMap((value) =>
    typeof value === "string" && value !== ""
      ? value.replace(/^(https?:\/\/.*|\/hostedzone)\//, "")
      : [],
  );
}

/** The region that records a global service's calls, if it is not the partition's usual one. */
export function ownRegionOf({ source }: CreateEvent): string | undefined {
  return source === "globalaccelerator.amazonaws.com" ? "us-west-2" : undefined;
}
