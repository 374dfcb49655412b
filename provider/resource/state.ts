/**
 * What a stack stores of a TagPolicy. test/e2e/fixtures/ keeps a sample of every version.
 *
 *   inputs   the user's inputs, `accountId`, `plan` (a bounded excerpt), `__planned`
 *   outputs  `accountId`, `counts`, `coverage`, `__applied`
 *
 * Two scans that find the same changes give the same inputs, or `up --plan` would be refused.
 */
import { isAbsolute } from "node:path";
import { TagPolicyError } from "../../src/errors";
import type { Plan } from "../../src/plan/types";
import { changeLines } from "../../src/report/changes";
import { digestOf } from "./digest";
import type { WriteRecord } from "./fight-record";
import { INPUT_NAMES, type Inputs } from "./inputs";

export const STATE_VERSION = 1;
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

export interface Applied {
  readonly version: number;
  readonly policy: string;
  /** The digest of the inputs. Absent after a failure, so that the next `up` updates. */
  readonly settings?: string;
  /** Of the latest run that wrote anything. */
  readonly written?: WriteRecord;
}

export interface Properties {
  readonly [name: string]: unknown;
  readonly accountId?: string;
  readonly __planned?: Planned;
  readonly __applied?: Applied;
}

/** Without the stack's and the project's name, so that renaming them changes nothing. */
export function policyKeyOf(urn: string): string {
  return digestOf(urn.split("::").slice(2));
}

export function checkVersion(olds: Properties): void {
  if ((olds.__planned?.version ?? 0) <= STATE_VERSION) return;
  throw new TagPolicyError(
    "invalid-input",
    "A newer release of pulumi-tag-policy wrote this stack's state. Upgrade the package.",
  );
}

/** Leaves out what belongs to one machine, and what helps to assume a role. */
function storable({ journal, aws, ...rest }: Inputs): Properties {
  const assumeRoles = aws?.assumeRoles?.map(({ externalId, ...role }) => role);
  const stored = {
    ...rest,
    journal: journal !== undefined && isAbsolute(journal) ? undefined : journal,
    aws: aws && { ...aws, assumeRoles },
  };
  // The way to the engine takes no `undefined`.
  return JSON.parse(JSON.stringify(stored)) as Properties;
}

function excerptLine(text: string): string {
  // Pulumi would put a backslash before each double quote.
  const plain = /['\\]/.test(text) ? text : text.replaceAll('"', "'");
  if (plain.length <= LINE_LENGTH) return plain;
  return `${plain.slice(0, LINE_LENGTH).replace(/\p{Cs}$/u, "")}...`;
}

/**
 * `--diff` compares old inputs with new ones. Under a heading of its own, a new plan is all `+`
 * even if it repeats the last one, whose lines all turn `-`. The digest stands for every change,
 * shown or not, so that `up --plan` refuses any other plan.
 */
function excerptOf(plan: Plan, revision: number): Record<string, string[]> {
  const name = `plan ${String(revision)}`;
  const digest = digestOf(
    plan.resources.map(({ kind, region, id, changes }) => [kind, region, id, changes]),
  );
  return {
    [`${name}, ${digest} (+ is pending, - is history)`]: changeLines(
      plan.resources,
      LINE_LIMIT,
    ).map(({ text, indented }) => excerptLine(`${name}: ${indented ? "  " : ""}${text}`)),
  };
}

/** The inputs that `check` returns. */
export function checkedInputs(
  policy: string,
  olds: Properties,
  inputs: Inputs,
  plan: Plan,
): Properties {
  const pending = inputs.mode !== "audit" && plan.resources.length > 0;
  const revision = (olds.__planned?.revision ?? 0) + (pending ? 1 : 0);
  return {
    ...storable(inputs),
    accountId: plan.accountId,
    ...(pending ? { plan: excerptOf(plan, revision) } : {}),
    __planned: { version: STATE_VERSION, policy, revision },
  };
}

/** The same for equal inputs, whatever is pending. */
export function settingsDigestOf(checked: Properties): string {
  return digestOf([
    checked.__planned?.policy,
    checked.accountId,
    INPUT_NAMES.toSorted().flatMap((name) => (name in checked ? [[name, checked[name]]] : [])),
  ]);
}
