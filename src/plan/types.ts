import type { OrganizationPolicy } from "../mapping/organization-policy";
import type { Row } from "../mapping/table";
import type { Mapping } from "../mapping/types";
import type { ResourceRef, Target } from "../resources";
import type { Change, Conflict, Creator, Inherited } from "../rules/types";
import type { Unread } from "../scan/inventory";
import type { Controller } from "./controllers";
import type { Spend } from "./spend-types";

export interface ChangedResource extends ResourceRef, Target {
  readonly changes: readonly Change[];
}

export interface PlannedResource extends ChangedResource {
  readonly keyElements: readonly string[];
  readonly inherited?: readonly Inherited[];
  readonly creator?: Creator;
  /** Set when only the index vouches for the old values. */
  readonly fromIndex?: true;
  /** What else the write sets off, such as a Beanstalk environment update. */
  readonly sideEffect?: string;
  /** The controller whose keys it carries, which may strip ours. */
  readonly controller?: Controller;
}

/** A change that the rules want and that is not pending. */
export interface SkippedChange extends ResourceRef {
  readonly change: Change;
  /** `deferred` if the resource is busy, so that a later run can make the change. */
  readonly outcome: "skipped" | "deferred";
  readonly reason: string;
}

/** How many resources hold a real value, only the default, or none. */
export interface Coverage {
  readonly real: number;
  readonly default: number;
  readonly missing: number;
}

export interface CoverageRow {
  readonly key: string;
  readonly kind: string;
  readonly region: string;
  readonly now: Coverage;
  readonly after: Coverage;
}

/** What apply needs of a mapping's sources, so that it reads none of them. */
export interface SavedSources {
  /** For each `lookup` in a file: what the changed resources asked, and what the table gave. */
  readonly lookup?: readonly (readonly { readonly by: readonly string[]; readonly fill: Row }[])[];
  readonly policy?: OrganizationPolicy;
}

/** What the organization's tag policy will still find wrong after the plan. */
export interface Noncompliant extends ResourceRef {
  readonly key: string;
  readonly value?: string;
  /** The key's letter case, the value, or a required tag that is missing. */
  readonly problem: "key" | "value" | "missing";
}

/** Sorted, JSON-safe data. It holds no time and no run id, so equal accounts give equal plans. */
export interface Plan {
  readonly formatVersion: 1;
  readonly accountId: string;
  readonly kinds: readonly string[];
  readonly regions: readonly string[];
  /** Apply runs the rules again on fresh tags, so the plan carries them. */
  readonly mapping: Mapping;
  readonly sources?: SavedSources;
  /** Resources of the managed kinds that were listed, the excluded and unread among them. */
  readonly scanned: number;
  readonly excluded: number;
  /** Only those with pending changes. */
  readonly resources: readonly PlannedResource[];
  readonly skipped: readonly SkippedChange[];
  readonly unread: readonly Unread[];
  readonly conflicts: readonly (ResourceRef & Conflict)[];
  /** Values that no `sanity` entry knows, the most frequent first. */
  readonly unmatched: readonly {
    readonly key: string;
    readonly value: string;
    readonly count: number;
  }[];
  readonly coverage: readonly CoverageRow[];
  /** Set if the plan was made with costs. */
  readonly spend?: Spend;
  /** Set if a tag policy applies. */
  readonly noncompliant?: readonly Noncompliant[];
  /** Remarks on the scan, such as a fallback and the permission that would avoid it. */
  readonly notices: readonly string[];
}

/** What undoing a run would do. Each change's `rule` is `undo`. */
export interface UndoPlan {
  readonly accountId: string;
  readonly run: string;
  /** Set if that run was itself an undo, so that undoing it makes the first changes again. */
  readonly undoes?: string;
  readonly resources: readonly ChangedResource[];
  /** Tags edited since the run, and those of resources that are gone. */
  readonly skipped: readonly SkippedChange[];
  readonly unread: readonly Unread[];
  /** Recorded changes that do not show: undone, never written, or hidden by a read that lags. */
  readonly alreadyBack: number;
}
