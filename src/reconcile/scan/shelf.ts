import { hasCode, hasFault } from "../../aws/aws-error";
import { DEADLINE_TOO_NEAR } from "../../aws/call";
import { throwIfStopped, type Context } from "../../aws/context";
import type { Listed, Target } from "../../aws/kinds/kind";
import { messageOf } from "../../errors";
import type { Tags } from "../../tags";
import type { ProgressMeter } from "../progress";
import { readDirectly, type Lane } from "../read";
import { reasonOf } from "../reasons";

/** A listed resource, and what the scan has learnt of it so far. */
export interface Seen extends Target, Pick<Listed, "keyElements" | "parents"> {
  /** Unset until read, and if the read failed: never empty in its place. */
  tags: Tags | undefined;
  /** Whether only the index vouches for `tags`. */
  fromIndex: boolean;
  /** When it was read directly, if it was. */
  readAt: number | undefined;
  /** Excluded by kind or id, so never read. */
  readonly excluded: boolean;
  busy: string | undefined;
  unread: string | undefined;
  gone: boolean;
}

/** The resources of one kind in one region. */
export interface Shelf extends Lane {
  /** By id, and in its order. */
  readonly resources: ReadonlyMap<string, Seen>;
  /** Why the list is incomplete, if it is. */
  readonly incomplete?: string;
}

export function seenOf(listed: Listed, excluded: boolean, fromIndex: boolean): Seen {
  const { id, arn, details, keyElements, parents, busy, unread } = listed;
  const tags = excluded || unread !== undefined ? undefined : listed.tags;
  const state = { tags, fromIndex, readAt: undefined, excluded, busy, unread, gone: false };
  return { id, arn, details, keyElements, parents, ...state };
}

export function isReadable(seen: Seen): boolean {
  return !seen.excluded && !seen.gone && seen.unread === undefined;
}

/** Ends the scan if the error means that it cannot finish. Other errors cost only a part of it. */
export function endScanIfFatal(context: Context, error: unknown): void {
  if (hasCode(error, DEADLINE_TOO_NEAR)) context.stop(error.message);
  throwIfStopped(context);
}

/** Replaces the index's word, or no word, by a direct read. */
export async function confirm(
  shelf: Shelf,
  resources: readonly Seen[],
  meter: ProgressMeter,
): Promise<void> {
  const unconfirmed = resources.filter(
    (seen) => isReadable(seen) && (!seen.tags || seen.fromIndex),
  );
  const lane = `${shelf.kind.name} ${shelf.region} direct`;
  meter.expect(lane, unconfirmed.length);
  await readDirectly(shelf, unconfirmed, {
    found(seen, { tags, at }) {
      Object.assign(seen, { tags, fromIndex: false, readAt: at });
      meter.finish(lane, 1);
    },
    failed(seen, error) {
      endScanIfFatal(shelf.context, error);
      Object.assign(seen, { tags: undefined, fromIndex: false });
      if (hasFault(error, "gone")) seen.gone = true;
      else if (hasFault(error, "busy")) seen.busy ??= messageOf(error);
      else seen.unread = reasonOf(error, seen);
      meter.finish(lane, 1);
    },
  });
}
