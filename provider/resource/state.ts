/**
 * What a stack stores of a TagPolicy. test/e2e/fixtures/ keeps a sample of every version.
 *
 *   inputs   the user's inputs, `mappingFiles`, `accountId`, `plan` (a bounded excerpt), `__planned`
 *   outputs  `accountId`, `counts`, `coverage`, `drift`, `allocation`, `__applied`, and for a refresh, which gets
 *            only the outputs, `mappingFiles` and every input but the mapping
 *
 * Two scans that find the same changes give the same inputs, or `up --plan` would be refused.
 * Version 1 had no `drift`, nothing for a refresh, and a shim without `read`.
 */
import { isAbsolute } from "node:path";
import { TagPolicyError } from "../../src/errors";
import type { Plan } from "../../src/plan/types";
import { changeLines } from "../../src/report/changes";
import type { InAccount } from "../../src/resources";
import { digestOf } from "./digest";
import type { WriteRecord } from "./fight-record";
import type { Findings } from "./findings";
import { INPUT_NAMES, type Inputs, parseInputs } from "./inputs";
import type { FileDigests } from "./mapping-files";
import { HELD_MAPPING_KEY } from "./program-facts";
import { asInput, unpack } from "./stored-mapping";

export const STATE_VERSION = 2;
/** Most lines of changes to show or store. */
export const LINE_LIMIT = 100;
const LINE_LENGTH = 200;

export interface Planned {
  readonly version: number;
  /** Tells this policy from the stack's others. */
  readonly policy: string;
  /** Counts the plans that had changes. */
  readonly revision: number;
}

/** What a refresh needs beyond the inputs, since it does not run the program. */
export interface Scanned {
  readonly urn: string;
  readonly configKeys: readonly string[];
  /** Compressed. */
  readonly mapping: string;
}

export interface Applied {
  readonly version: number;
  readonly policy: string;
  /** The digest of the inputs. Absent after a failure, so that the next `up` updates. */
  readonly settings?: string;
  /** Of the latest run that wrote anything. */
  readonly written?: WriteRecord;
  /** Absent in version 1. */
  readonly scanned?: Scanned;
  /** Of an audit. */
  readonly findings?: Findings;
}

export interface Properties {
  readonly [name: string]: unknown;
  readonly accountId?: string;
  readonly drift?: number;
  readonly mappingFiles?: FileDigests;
  /** One for each of `aws.assumeRoles`, as JSON text. The engine encrypts it. */
  readonly __externalIds?: string;
  readonly __planned?: Planned;
  readonly __applied?: Applied;
}

/** Without the stack's and the project's name, so that renaming them changes nothing. */
export function policyKeyOf(urn: string): string {
  return digestOf(urn.split("::").slice(2));
}

export function checkVersion({ __planned, __applied }: Properties): void {
  if (((__planned ?? __applied)?.version ?? 0) <= STATE_VERSION) return;
  throw new TagPolicyError(
    "invalid-input",
    "A newer release of pulumi-tag-policy wrote this stack's state. Upgrade the package.",
  );
}

/** The way to the engine takes no `undefined`. */
export function withoutUndefined(properties: Properties): Properties {
  return JSON.parse(JSON.stringify(properties)) as Properties;
}

/** Leaves out what belongs to one machine, and what helps to assume a role. */
export function storable(
  { journal, costs, aws, ...rest }: Inputs,
  mappingFiles: FileDigests | undefined,
): Properties {
  const portable = (path?: string): string | undefined =>
    path !== undefined && isAbsolute(path) ? undefined : path;
  const assumeRoles = aws?.assumeRoles?.map(({ externalId, ...role }) => role);
  return withoutUndefined({
    ...rest,
    journal: portable(journal),
    costs: portable(costs),
    aws: aws && { ...aws, assumeRoles },
    mappingFiles,
  });
}

function settingsIn(properties: Properties): [string, unknown][] {
  return [...INPUT_NAMES.toSorted(), "mappingFiles"].flatMap((name) =>
    name in properties ? [[name, properties[name]]] : [],
  );
}

/** The same for equal inputs, whatever is pending. Every version of state has it like this. */
export function settingsDigestOf(
  policy: string | undefined,
  accountId: string | undefined,
  stored: Properties,
): string {
  return digestOf([policy, accountId, settingsIn(stored)]);
}

/**
 * A provider cannot mark a secret. The engine does, for a property with the name of a secret input.
 * So the ids are stored only if the program has sent that input.
 */
function externalIdsOf({ aws }: Inputs, news: Properties): Properties {
  const ids = aws?.assumeRoles?.map(({ externalId }) => externalId) ?? [];
  const isStored = "__externalIds" in news && ids.some((id) => id !== undefined);
  return isStored ? { __externalIds: JSON.stringify(ids) } : {};
}

type Listed = Plan["resources"][number] & InAccount;

function excerptLine(text: string): string {
  // Pulumi would put a backslash before each double quote.
  const plain = /['\\]/.test(text) ? text : text.replaceAll('"', "'");
  if (plain.length <= LINE_LENGTH) return plain;
  return `${plain.slice(0, LINE_LENGTH).replace(/\p{Cs}$/u, "")}...`;
}

/**
 * `--diff` compares old inputs with new ones. Under a heading of its own, a new plan is all `+`
 * even if it repeats the last one, whose lines all turn `-`. The digest stands for every change,
 * shown or not, and for where it is sent, so that `up --plan` refuses any other plan.
 */
function excerptOf(plan: Plan, revision: number): Record<string, string[]> {
  const name = `plan ${String(revision)}`;
  const digest = digestOf(
    plan.resources.map(({ kind, region, id, arn, details, changes, accountId }: Listed) => [
      [kind, region, id, arn, details, ...(accountId ? [accountId] : [])],
      changes,
    ]),
  );
  return {
    [`${name}, ${digest} (+ is pending, - is history)`]: changeLines(
      plan.resources,
      LINE_LIMIT,
    ).map(({ text, indented }) => excerptLine(`${name}: ${indented ? "  " : ""}${text}`)),
  };
}

export function revisionOf(olds: Properties): number {
  return olds.__planned?.revision ?? 0;
}

/** One call of `check`, once its inputs are known and valid. */
export interface Declared {
  readonly policy: string;
  readonly olds: Properties;
  readonly news: Properties;
  readonly inputs: Inputs;
  /** The inputs as state holds them. The files are read at the first call, which precedes the scan. */
  readonly storedFor: (accountId: string) => Properties;
}

export interface PlanInAccount {
  readonly plan: Plan;
  /** Of the credentials, also where the plan is of an organization. */
  readonly accountId: string;
}

/** The inputs that `check` returns. */
export function checkedInputs(declared: Declared, { plan, accountId }: PlanInAccount): Properties {
  const { policy, olds, news, inputs, storedFor } = declared;
  const stored = storedFor(accountId);
  const pending = inputs.mode !== "audit" && plan.resources.length > 0;
  const revision = revisionOf(olds) + (pending ? 1 : 0);
  return {
    ...stored,
    ...(HELD_MAPPING_KEY in news ? {} : { mapping: asInput(stored.mapping as Inputs["mapping"]) }),
    ...externalIdsOf(inputs, news),
    accountId,
    ...(pending ? { plan: excerptOf(plan, revision) } : {}),
    __planned: { version: STATE_VERSION, policy, revision },
  };
}

/** The inputs that are outputs too. Under their own names, those that were secrets stay secrets. */
export function inputsForRefresh(checked: Properties): Properties {
  const { mapping, ...rest } = Object.fromEntries(settingsIn(checked));
  return withoutUndefined({ ...rest, __externalIds: checked.__externalIds });
}

/** The inputs of the last update, from its outputs. */
export function inputsIn(outputs: Properties, { mapping }: Scanned): Inputs {
  const stored = { ...Object.fromEntries(settingsIn(outputs)), mapping: unpack(mapping) };
  // The program's own runs have given the warnings.
  const inputs = parseInputs(stored, () => undefined);
  const ids = JSON.parse(outputs.__externalIds ?? "[]") as (string | null)[];
  const assumeRoles = inputs.aws?.assumeRoles?.map((role, n) => ({
    ...role,
    externalId: ids[n] ?? undefined,
  }));
  return assumeRoles ? { ...inputs, aws: { ...inputs.aws, assumeRoles } } : inputs;
}
