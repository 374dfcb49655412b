import { stringify } from "csv-stringify/sync";
import { type AnyPlan, combined } from "../plan/organization";
import type { ResourceRef } from "../resources";
import type { Change } from "../rules/types";
import { actionOf } from "./describe";
import { printable } from "./printable";

const COLUMNS = [
  "account",
  "kind",
  "region",
  "id",
  "status",
  "action",
  "key",
  "old_value",
  "new_value",
  "rule",
  "source",
  "note",
];
/** Spreadsheets may trim spaces first, and some read the full-width signs as the plain ones. */
export const FORMULA = /^\s*[=+\-@＝＋－＠]/;

function cell(text: string): string {
  return `${FORMULA.test(text) ? "'" : ""}${printable(text)}`;
}

export function csvOf(rows: readonly (readonly string[])[]): string {
  // Where the list separator is a semicolon, an unquoted one would start a new cell.
  return stringify(
    rows.map((row) => row.map(cell)),
    { quoted_match: ";" },
  );
}

function changeCells(change: Change): string[] {
  const { key, oldValue, newValue, rule, source } = change;
  return [actionOf(change), key, oldValue ?? "", newValue ?? "", rule, source ?? ""];
}

/** One row per change, conflict or unread resource. Only JSON holds every value exactly. */
export function planAsCsv(whole: AnyPlan): string {
  const plan = combined(whole);
  const row = (place: ResourceRef, status: string, what: string[], note = ""): string[] => [
    place.accountId ?? plan.accountId,
    place.kind,
    place.region,
    place.id,
    status,
    ...what,
    note,
  ];
  const keyOnly = (key: string): string[] => ["", key, "", "", "", ""];
  const rows = [
    ...plan.resources.flatMap((resource) => {
      const notes = [resource.sideEffect ?? [], resource.fromIndex ? "from the index" : []].flat();
      return resource.changes.map((change) =>
        row(resource, "pending", changeCells(change), notes.join("; ")),
      );
    }),
    ...plan.skipped.map((it) => row(it, it.outcome, changeCells(it.change), it.reason)),
    ...plan.conflicts.map((it) => row(it, "conflict", keyOnly(it.key), it.reason)),
    ...plan.unread.map((it) => row({ ...it, id: it.id ?? "" }, "unread", keyOnly(""), it.reason)),
  ];
  return csvOf([COLUMNS, ...rows]);
}
