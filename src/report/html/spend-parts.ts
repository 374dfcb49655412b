import type { BeforeAndAfter, Part } from "../../plan/spend-types";
import { someOf } from "../../words";
import { percentOf, type Money } from "../spend-words";
import { MOST_LISTED, omitted } from "./lists";
import { html, type Markup } from "./markup";

const NAMES_SHOWN = 8;

/** The figures stand beside every bar, so it is hidden from screen readers. */
export function bar(cost: number, whole: number): Markup {
  const width = `${(100 * Math.max(0, Math.min(cost / (whole || 1), 1))).toFixed(2)}%`;
  return html`<svg class="bar" aria-hidden="true">
    <rect class="real" height="100%" width="${width}" />
  </svg>`;
}

export function shift({ before, after }: BeforeAndAfter, charges: number): Markup {
  return html`${percentOf(before, charges)} → <strong>${percentOf(after, charges)}</strong>`;
}

export function detailsOf({ details }: Part, money: Money): Markup | false {
  const names = details.map(({ name, cost }) => `${name} ${money(cost)}`);
  return names.length > 0 && html`<small>${someOf(names, NAMES_SHOWN)}</small>`;
}

/** The first cell heads its row. Past `shown` rows, the others are a click away. */
export function figureTable(
  headings: readonly (Markup | string)[],
  rows: readonly (readonly Markup[])[],
  shown: number,
): Markup {
  const table = (some: typeof rows): Markup =>
    html`<div class="scrolls" tabindex="0">
      <table class="figures">
        <tr>
          ${headings.map((heading) => html`<th scope="col">${heading}</th>`)}
        </tr>
        ${some.map(
          ([first = "", ...cells]) =>
            html`<tr>
              <th scope="row">${first}</th>
              ${cells.map((cell) => html`<td>${cell}</td>`)}
            </tr>`,
        )}
      </table>
    </div>`;
  if (rows.length <= shown + 2) return table(rows);
  return html`${table(rows.slice(0, shown))}
    <details>
      <summary>${rows.length - shown} more</summary>
      ${table(rows.slice(shown, MOST_LISTED))} ${omitted(rows)}
    </details>`;
}
