import type { CallCounts } from "../aws/calls/call-record";
import type { ResourceRef } from "../resources";
import type { Change } from "../rules/types";

/** `docs/safety.md` says what each means. */
export type Outcome =
  | "written"
  | "unneeded"
  | "skipped"
  | "deferred"
  | "gone"
  | "unread"
  | "failed"
  | "unknown"
  | "not-started";

export interface ChangeResult extends ResourceRef {
  readonly change: Change;
  readonly outcome: Outcome;
  /** Set unless written. It does not name the resource, so that equal reasons can be grouped. */
  readonly reason?: string;
}

export interface ApplyResult {
  /** Set for an organization. Then `accountId` is the caller's, and each result names its own. */
  readonly organizationId?: string;
  readonly accountId: string;
  /** One for every change in the plan, and for any that a fresh read called for beyond it. */
  readonly results: readonly ChangeResult[];
  /** Resources that took no change, and that are likely to take none until they are excluded. */
  readonly untaggable?: readonly ResourceRef[];
  /** Why the run ended early, if it did. */
  readonly stopped?: string;
  /** Set if anything was recorded. `location` is the `journal` option, resolved. */
  readonly journal?: { readonly location: string; readonly run: string };
  /** Of the whole connection, the scan included. */
  readonly calls: CallCounts;
  readonly notices: readonly string[];
}
