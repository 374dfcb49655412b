import type { Plan } from "../../plan/types";
import { fixListOf, type FixList } from "../fixes";
import { type Edit, HOW_TO_EDIT } from "../fixes-edits";
import { foldedList, section } from "./lists";
import { html, type Markup } from "./markup";

/** The list of `tag-policy fixes`, if any change is held back. */
export function fixesSection(plans: readonly Plan[]): Markup | false {
  const { headline, owners } = fixListOf(plans);
  if (owners.length === 0) return false;
  const list = foldedList(
    owners,
    ({ title, totals, edits, resources }) =>
      html`<details>
        <summary><strong>${title}:</strong> ${totals}</summary>
        ${edits.map(editOf)} ${foldedList(resources, resourceOf)}
      </details>`,
  );
  return section("fixes", "Held back for infrastructure code", `${headline}. ${HOW_TO_EDIT}`, list);
}

function editOf({ action, code }: Edit): Markup {
  return html`<p>${action}${code !== undefined && html`: <code>${code}</code>`}</p>`;
}

function resourceOf(resource: FixList["owners"][number]["resources"][number]): Markup {
  const { address, source, about, changes, edits, warning } = resource;
  return html`<div>
    <p>
      <code>${address}</code>${source !== undefined && html` at <code>${source}</code>`}
      <span class="quiet">${about}</span>
    </p>
    <p>${changes.map((change) => html`<code>${change}</code> `)}</p>
    ${edits.map(editOf)} ${warning !== undefined && html`<p><strong>${warning}</strong></p>`}
  </div>`;
}
