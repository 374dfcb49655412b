import { compareText } from "../../tags";
import { type Action, actionOf } from "../describe";
import { printable } from "../printable";
import type { Report } from "../spend-report";
import type { ChangeTable, Column } from "./browser";
import { section } from "./lists";
import { html, markSpaces, type Markup } from "./markup";

const ACTION_LABELS: Record<Action, string> = {
  add: "Add",
  overwrite: "Overwrite",
  remove: "Remove",
};

const FILTERS: readonly (readonly [Column, string])[] = [
  ["key", "Tag"],
  ["action", "Change"],
  ["kind", "Kind"],
  ["region", "Region"],
];

export function changeTable({ plans, names: accountNames }: Report): ChangeTable {
  const places = new Map<string, number>();
  const placeOf = (text: string): number => {
    if (!places.has(text)) places.set(text, places.size);
    return places.get(text) ?? 0;
  };
  const rows = plans.flatMap((plan) =>
    plan.resources.flatMap((resource) =>
      resource.changes.map((change): Record<Column, string> => ({
        account: plan.accountId,
        accountName: accountNames.get(plan.accountId) ?? plan.accountId,
        kind: resource.kind,
        region: resource.region,
        id: resource.id,
        key: change.key,
        action: ACTION_LABELS[actionOf(change)],
        oldValue: change.oldValue ?? "",
        newValue: change.newValue ?? "",
        rule: change.respelt ? `${change.rule}, then ${change.respelt.rule}` : change.rule,
        source: change.source ?? "",
        sideEffect: resource.sideEffect ?? "",
      })),
    ),
  );
  const names = Object.keys(rows[0] ?? {}) as Column[];
  const columns = Object.fromEntries(
    names.map((name) => [name, rows.map((row) => placeOf(row[name]))]),
  );
  return {
    length: rows.length,
    columns,
    texts: [...places.keys()].map((text) => printable(markSpaces(text))),
  };
}

/** An option's value is its text's place in the table, which is what the rows hold. */
function filterOf(table: ChangeTable, column: Column, label: string): Markup {
  const options = [...new Set(table.columns[column])]
    .map((place) => ({ place, text: table.texts[place] ?? "" }))
    .sort((a, b) => compareText(a.text, b.text))
    .map(({ place, text }) => html`<option value="${String(place)}">${text}</option>`);
  return html`<div>
    <label for="filter-${column}">${label}</label>
    <select id="filter-${column}" name="${column}" autocomplete="off">
      <option value="">All</option>
      ${options}
    </select>
  </div>`;
}

export function changesSection(table: ChangeTable): Markup {
  return section(
    "changes",
    "Changes",
    "Every tag that the plan would add, overwrite or remove.",
    html`<noscript><p class="none">This table needs JavaScript.</p></noscript>
      <div class="filters" role="search">
        <div class="search">
          <label for="search">Search</label>
          <input
            id="search"
            type="search"
            placeholder="Resource, value or rule"
            autocomplete="off"
          />
        </div>
        ${FILTERS.map(([column, label]) => filterOf(table, column, label))}
      </div>
      <div class="pager">
        <p id="status" role="status"></p>
        <button id="previous" type="button">Previous</button>
        <button id="next" type="button">Next</button>
      </div>
      <table class="changes" aria-labelledby="changes-title">
        <thead>
          <tr>
            <th scope="col">Resource</th>
            <th scope="col">Change</th>
            <th scope="col">Tag</th>
            <th scope="col">Value</th>
            <th scope="col">Rule</th>
          </tr>
        </thead>
        <tbody id="rows"></tbody>
      </table>`,
  );
}
