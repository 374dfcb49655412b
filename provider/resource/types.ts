import type * as pulumi from "@pulumi/pulumi";
import type { AssumeRole, RetrySettings } from "../../src/aws/identity/settings";
import type { KindName } from "../../src/kinds";
import type { MappingInput } from "../../src/mapping/types";

/** `T`, where the whole or any part may be an Output or a Promise. */
type DeepInput<T> = pulumi.Input<Parts<T>>;
type Parts<T> = T extends object ? { readonly [Key in keyof T]: DeepInput<T[Key]> } : T;

/** Each field that is given replaces the stack's `aws:` config of that name. */
export interface TagPolicyAws {
  /** Also replaces the stack's static keys and web identity, but not its roles. */
  readonly profile?: string;
  /** Assumed in order. An empty list assumes none of the stack's. */
  readonly assumeRoles?: readonly AssumeRole[];
  /** Any other account is refused. Naming an account also lets the policy move to it. */
  readonly allowedAccountIds?: readonly string[];
}

export interface TagPolicyArgs {
  /** The rules: inline, or from `readMapping`. It may hold Outputs, but no secret. */
  readonly mapping: DeepInput<MappingInput>;
  /**
   * The kinds to manage, by name or by a glob such as `ecs-*`. `"all"` grows with releases.
   * @default the nine kinds of awsRetagger, for good
   */
  readonly kinds?: DeepInput<readonly (KindName | (string & {}))[] | "all" | undefined>;
  /**
   * The regions to manage, or `"all"` that are enabled.
   * @default `aws:region`, else the environment's
   */
  readonly regions?: DeepInput<readonly string[] | "all" | undefined>;
  /**
   * `"audit"` reports changes and coverage, and never writes.
   * @default "enforce"
   */
  readonly mode?: pulumi.Input<"enforce" | "audit" | undefined>;
  /**
   * The most resources that one run may change: a count, or a share of those scanned, as `"10%"`.
   * @default no cap
   */
  readonly maxResources?: pulumi.Input<number | string | undefined>;
  /**
   * Fail, not warn, when something cannot be read.
   * @default false
   */
  readonly strict?: pulumi.Input<boolean | undefined>;
  /**
   * The deadline for the scan, and again for the apply, as `"90s"` or `"1h30m"`.
   * @default none, but every request is bounded
   */
  readonly timeout?: pulumi.Input<string | undefined>;
  readonly retry?: DeepInput<RetrySettings | undefined>;
  /**
   * Add missing tags on the tagging index's word, without a direct read. It is faster, but can
   * overwrite a tag that was set moments ago.
   * @default false
   */
  readonly trustIndex?: pulumi.Input<boolean | undefined>;
  /**
   * The folder or `s3://` prefix for undo records.
   * @default `.tag-policy/` beside `Pulumi.yaml`
   */
  readonly journal?: pulumi.Input<string | undefined>;
  /**
   * Cost files: a file, a folder or an `s3://` prefix. The plan then tells, for each tag, the share
   * of spend that is allocated before and after it.
   */
  readonly costs?: pulumi.Input<string | undefined>;
  /** How to reach the account, over the stack's `aws:` config. */
  readonly aws?: DeepInput<TagPolicyAws | undefined>;
  /**
   * `"debug"` logs every AWS call. `"warn"` and `"error"` leave out the plan.
   * @default "info"
   */
  readonly logLevel?: pulumi.Input<"debug" | "info" | "warn" | "error" | undefined>;
}
