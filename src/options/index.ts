/**
 * Every option, declared once. The checks and types of all four front ends, the flags, a mapping's
 * `settings` and the tables of docs/options.md, which quote these comments, follow from here.
 */
import { z } from "zod";
import type { CallRecord } from "../aws/calls/call-record";
import type { AssumeRole, RetrySettings } from "../aws/identity/settings";
import { accountIds, cap, fields, listOrAll, roleFields, text } from "./fields";
import { organization, ORGANIZATION_FLAGS, shard } from "./organization";

export type FrontEnd = "TagPolicy" | "core" | "handler" | "cli";

export interface Flag {
  /** Such as `--kinds <a,b>`. A flag without an argument is a switch. */
  readonly usage: string;
  readonly help: string;
  /** How the argument is read. Default: as text. */
  readonly reads?: "list" | "listOrAll" | "count" | "arns" | "roles";
  /** For an option that is an object, the field that this flag sets. */
  readonly field?: string;
}

export interface Declaration<Value = unknown, By extends FrontEnd = FrontEnd> {
  readonly schema: z.ZodType<Value>;
  readonly flags?: readonly Flag[];
  /** Its name under `settings` in a mapping. An option that chooses the account never has one. */
  readonly setting?: string;
  /** The others refuse it, as they could not obey it. Default: all take it. */
  readonly takenBy?: readonly By[];
}

function option<Value, By extends FrontEnd = FrontEnd>(
  schema: z.ZodType<Value>,
  uses: Omit<Declaration<Value, By>, "schema"> = {},
): Declaration<Value, By> {
  return { schema, ...uses };
}

export interface AccountChoice {
  /** Under Pulumi it also replaces the stack's static keys and web identity, but not its roles. */
  readonly profile?: string;
  /** Assumed in order. Under Pulumi an empty list assumes none of the stack's. */
  readonly assumeRoles?: readonly AssumeRole[];
  /** Any other account is refused. Naming an account also lets a `TagPolicy` move to it. */
  readonly allowedAccountIds?: readonly string[];
}

type Names = readonly string[] | "all";

export const LOG_LEVELS = ["debug", "info", "warn", "error"] as const;
const ONE_TO_100 = "must be a whole number from 1 to 100";
const IN_CODE = ["core", "handler"] as const;

export const OPTIONS = {
  /**
   * The kinds to manage: names, globs such as `ecs-*`, or `"all"`, which grows with releases.
   * @default The nine default kinds, which never change
   */
  kinds: option<Names>(listOrAll, {
    setting: "kinds",
    flags: [
      {
        usage: "--kinds <a,b>",
        help: 'the kinds of resource, such as s3-buckets or ecs-*, or "all"',
        reads: "listOrAll",
      },
    ],
  }),
  /**
   * The regions to manage, or `"all"` that are enabled.
   * @default `aws:region` or `--region`, else the environment's
   */
  regions: option<Names>(listOrAll, {
    setting: "regions",
    flags: [
      {
        usage: "--regions <a,b>",
        help: 'the regions, or "all" that are enabled (default: the home region)',
        reads: "listOrAll",
      },
    ],
  }),
  /**
   * Only these ARNs, up to 100,000. Where `kinds` or `regions` is unset, the ARNs decide.
   * @default All resources
   */
  resources: option(
    z.array(z.string(), "must be a list of 1 to 100,000 ARNs") as z.ZodType<readonly string[]>,
    {
      takenBy: [...IN_CODE, "cli"],
      flags: [
        {
          usage: "--resources <arn,arn>",
          help: "plan only these resources; repeat it for more",
          reads: "arns",
        },
      ],
    },
  ),
  /**
   * `"audit"` reports changes and coverage, and never writes.
   * @default `"enforce"`
   */
  mode: option(z.enum(["enforce", "audit"])),
  /**
   * The most resources that one run may change: a count, or a share of those scanned such as
   * `"10%"`. A larger plan is shown and then refused. An audit ignores it.
   * @default No cap
   */
  maxResources: option(cap, {
    setting: "max_resources",
    flags: [
      {
        usage: "--max-resources <cap>",
        help: "fail if more resources would change: a count, or 10% of those scanned",
      },
    ],
  }),
  /**
   * Write nothing, and fail, if anything could not be read.
   * @default `false`: what could be read is still fixed
   */
  strict: option(z.boolean(), {
    flags: [{ usage: "--strict", help: "write nothing if anything could not be read" }],
  }),
  /**
   * The deadline for the scan, and again for the apply, such as `"90s"` or `"1h30m"`.
   * @default None, but every request has a time limit
   */
  timeout: option(z.string('must be a duration such as "90s" or "1h30m"'), {
    flags: [
      {
        usage: "--timeout <time>",
        help: "the deadline for the scan, and again for the apply, such as 90s",
      },
    ],
  }),
  /**
   * `{ maxAttempts, maxBackoff, codes }`: the attempts for a transient fault, the longest wait
   * between them, and further error codes to retry.
   * @default `3`, `"20s"` and the SDK's codes
   */
  retry: option<RetrySettings>(
    fields({ maxAttempts: z.int().min(1), maxBackoff: text, codes: z.array(text) }).partial(),
    {
      flags: [
        {
          usage: "--max-attempts <n>",
          help: "attempts for a transient fault (default: 3)",
          field: "maxAttempts",
          reads: "count",
        },
        {
          usage: "--max-backoff <time>",
          help: "the longest wait between attempts (default: 20s)",
          field: "maxBackoff",
        },
        {
          usage: "--retry-on <a,b>",
          help: "further error codes to retry",
          field: "codes",
          reads: "list",
        },
      ],
    },
  ),
  /**
   * Add missing tags from what the tagging index shows, without a direct read. It is faster, but
   * can overwrite a tag that was set moments ago.
   * @default `false`
   */
  trustIndex: option(z.boolean(), {
    flags: [{ usage: "--trust-index", help: "add missing tags without a direct read" }],
  }),
  /**
   * The folder or `s3://` prefix for undo records.
   * @default `.tag-policy/` beside the nearest `Pulumi.yaml`, else in the working folder
   */
  journal: option(text, {
    setting: "journal",
    flags: [
      {
        usage: "--journal <place>",
        help: "the folder or s3:// prefix of the undo records (default: .tag-policy)",
      },
    ],
  }),
  /**
   * Cost files: a file, a folder or an `s3://` prefix. The plan then gives the share of spend that
   * each tag allocates.
   * @default None
   */
  costs: option(text, {
    setting: "costs",
    flags: [{ usage: "--costs <place>", help: "cost files: a file, a folder or an s3:// prefix" }],
  }),
  /**
   * `"amortized"` spreads reservations and savings plans over the usage that they cover. `"billed"`
   * goes by the invoice.
   * @default `"amortized"`
   */
  costBasis: option(z.enum(["amortized", "billed"]), {
    setting: "cost_basis",
    flags: [{ usage: "--cost-basis <basis>", help: "amortized (the default) or billed" }],
  }),
  /**
   * `{ role, writeRole, ous, accounts, skipAccounts, maxResources }`: work on the accounts of the
   * caller's organization, as one plan.
   * @default One account
   */
  organization: option(organization, { flags: ORGANIZATION_FLAGS }),
  /**
   * One part of the organization's accounts, such as `2/8`, for a CI matrix.
   * @default All chosen accounts
   */
  shard: option(shard, {
    takenBy: ["cli"],
    flags: [{ usage: "--shard <n/of>", help: "only this part of the accounts, such as 2/8" }],
  }),
  /**
   * `{ profile, assumeRoles, allowedAccountIds }`: how to reach the account, and which accounts
   * may be reached.
   * @default The stack's `aws:` config, else the environment, as in the AWS CLI
   */
  aws: option<AccountChoice>(
    fields({
      profile: text,
      assumeRoles: z.array(fields(roleFields)),
      allowedAccountIds: accountIds.min(1, "must name an account; leave it out to allow any"),
    }).partial(),
    {
      flags: [
        { usage: "--profile <name>", help: "a profile of the shared AWS files", field: "profile" },
        {
          usage: "--role <arn>",
          help: "a role to assume; repeat it for a chain",
          field: "assumeRoles",
          reads: "roles",
        },
        {
          usage: "--account <id,id>",
          help: "stop unless the credentials reach one of these",
          field: "allowedAccountIds",
          reads: "list",
        },
      ],
    },
  ),
  /**
   * `"debug"` logs every AWS call. `"warn"` hides progress, and under Pulumi the plan. `"error"`
   * hides warnings too. An apply's result is always shown.
   * @default `"info"`
   */
  logLevel: option(z.enum(LOG_LEVELS), {
    takenBy: ["TagPolicy", "cli"],
    flags: [
      {
        usage: "--log-level <level>",
        help: "debug, info (the default), warn or error; debug logs every AWS call",
      },
    ],
  }),
  /**
   * How often events may lead to a write to one resource in an hour of the clock, from 1 to 100.
   * @default 5
   */
  maxWritesPerHour: option(z.int(ONE_TO_100).min(1, ONE_TO_100).max(100, ONE_TO_100), {
    takenBy: ["handler"],
  }),
  /**
   * An `AbortSignal` that stops the run at a safe point.
   * @default None
   */
  signal: option(z.instanceof(AbortSignal), { takenBy: IN_CODE }),
  /**
   * Sees each AWS call: its `service`, `action`, `region`, `attempts`, `durationMs` and `requestId`.
   * @default None
   */
  onCall: option(
    z.custom<(call: CallRecord) => void>((it) => typeof it === "function", "must be a function"),
    { takenBy: IN_CODE },
  ),
};

type Declared = typeof OPTIONS;
export type OptionName = keyof Declared;
export const DECLARATIONS = Object.entries(OPTIONS) as [OptionName, Declaration][];

export type Options = { readonly [Name in keyof Declared]?: z.output<Declared[Name]["schema"]> };

export type OptionsOf<By extends FrontEnd> = {
  readonly [
    Name in keyof Options as By extends NonNullable<Declared[Name]["takenBy"]>[number]
      ? Name
      : never
  ]: Options[Name];
};

/** The options that a front end takes. */
export function optionNamesOf(frontEnd: FrontEnd): OptionName[] {
  return DECLARATIONS.filter(([, { takenBy }]) => takenBy?.includes(frontEnd) ?? true).map(
    ([name]) => name,
  );
}
