import { groupBy } from "../lists";
import type { ResourceRef } from "../resources";
import type { Change } from "../rules/types";
import { distinct, numeral, plural, someOf } from "../words";
import {
  type Action,
  actionOf,
  describeChange,
  describeEdit,
  describeResource,
  describeResources,
} from "./describe";
import type { Line } from "./lines";

export interface ShownResource extends ResourceRef {
  readonly changes: readonly Change[];
  readonly fromIndex?: true;
  readonly sideEffect?: string;
}

/** The same key, old value and new value, on many resources. */
export interface ChangeGroup {
  readonly change: Change;
  readonly rules: string;
  readonly resources: readonly ResourceRef[];
}

/** Those that lose a value come first, so that a cap hides the harmless ones. */
const BY_RISK: readonly Action[] = ["remove", "overwrite", "add"];
const TALLY_WORDS: Record<Action, string> = {
  add: "to add (+)",
  overwrite: "to overwrite (~)",
  remove: "to REMOVE (-)",
};
export const EXAMPLES_PER_GROUP = 2;

/** Such as `3 to add (+), 1 to overwrite (~)`. */
export function tally(changes: readonly Change[]): string {
  return BY_RISK.toReversed()
    .map((action) => ({ action, count: changes.filter((c) => actionOf(c) === action).length }))
    .filter(({ count }) => count > 0)
    .map(({ action, count }) => `${numeral(count)} ${TALLY_WORDS[action]}`)
    .join(", ");
}

export function fitsInFull(resources: readonly ShownResource[], limit = Infinity): boolean {
  const linesFor = ({ changes, sideEffect }: ShownResource): number =>
    1 + changes.length + (sideEffect === undefined ? 0 : 1);
  return resources.reduce((lines, resource) => lines + linesFor(resource), 0) <= limit;
}

/** The first `limit` groups, and a sentence on the rest if there is one. */
export function summarise(
  resources: readonly ShownResource[],
  limit = Infinity,
): { groups: ChangeGroup[]; rest?: string } {
  const pairs = resources.flatMap((resource) =>
    resource.changes.map((change) => ({ resource, change })),
  );
  const risk = (change: Change): number => BY_RISK.indexOf(actionOf(change));
  const all = groupBy(pairs, ({ change }) =>
    JSON.stringify([change.key, change.oldValue, change.newValue]),
  ).sort((a, b) => risk(a[0].change) - risk(b[0].change) || b.length - a.length);

  const groups = all.slice(0, limit).map((group) => ({
    change: group[0].change,
    rules: someOf(distinct(group.map(({ change }) => change.rule)), 3),
    resources: group.map(({ resource }) => resource),
  }));
  const hidden = all.slice(limit).flatMap((group) => group.map(({ change }) => actionOf(change)));
  if (hidden.length === 0) return { groups };
  const nouns: Record<Action, string> = {
    add: "more addition",
    overwrite: "more overwrite",
    remove: "more removal",
  };
  const counts = groupBy(hidden, String).map((same) => plural(same.length, nouns[same[0]]));
  return { groups, rest: `... and ${counts.join(", ")}` };
}

function resourceLines(resource: ShownResource): Line[] {
  const heading = `${describeResource(resource)}${resource.fromIndex ? "  (from the index)" : ""}`;
  const lines: Line[] = resource.changes.map((change) => ({
    text: describeChange(change),
    tone: actionOf(change),
    indented: true,
  }));
  if (resource.sideEffect !== undefined) {
    lines.push({ text: `! side effect: ${resource.sideEffect}`, tone: "warning", indented: true });
  }
  return [{ text: heading, tone: "heading" }, ...lines];
}

function groupLine({ change, rules, resources }: ChangeGroup): Line {
  const where = describeResources(resources, EXAMPLES_PER_GROUP);
  return {
    text: `${describeEdit(change)}  (${rules}) on ${plural(resources.length, "resource")}: ${where}`,
    tone: actionOf(change),
    indented: true,
  };
}

/** An identical change, and under it every resource that gets it, one line for each account. */
function accountLines({ change, rules, resources }: ChangeGroup): Line[] {
  const accounts = groupBy(resources, ({ accountId = "" }) => accountId);
  const where = `${plural(resources.length, "resource")} in ${plural(accounts.length, "account")}`;
  return [
    { text: `${describeEdit(change)}  (${rules}) on ${where}:`, tone: actionOf(change) },
    ...accounts.map((group) => ({ text: describeResources(group, Infinity), indented: true })),
  ];
}

export function spansAccounts(resources: readonly ResourceRef[]): boolean {
  return resources[0]?.accountId !== undefined;
}

/**
 * Every change under its resource or, past `limit` lines, one line per identical change. An
 * organization's changes are always grouped.
 */
export function changeLines(resources: readonly ShownResource[], limit?: number): Line[] {
  if (fitsInFull(resources, limit)) {
    return spansAccounts(resources)
      ? summarise(resources).groups.flatMap(accountLines)
      : resources.flatMap(resourceLines);
  }
  const { groups, rest } = summarise(resources, limit);
  return [
    { text: "Grouped by identical change:", tone: "heading" },
    ...groups.map(groupLine),
    ...(rest === undefined ? [] : [{ text: rest, indented: true }]),
  ];
}
