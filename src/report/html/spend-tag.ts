import type { Spend } from "../../plan/spend-types";
import { gapsOf, moneyIn, type Gap, type Money } from "../spend-words";
import { html, tagText, type Markup } from "./markup";
import { bar, detailsOf, figureTable, shift } from "./spend-parts";

const VALUES_SHOWN = 6;

/** One tag's share, what each of its values costs, and what would allocate the rest. */
export function tagCard(spend: Spend, tag: Spend["allocation"][number]): Markup {
  const { charges } = spend;
  const money = moneyIn(spend);
  const moment = (label: string, allocated: number): Markup =>
    html`<div class="overall">
      <span>${label}</span> ${bar(allocated, charges)}
      <small>${money(allocated)} of ${money(charges)}</small>
    </div>`;
  const values = tag.byValue.map(({ value, before, after }) => [
    tagText(value),
    html`${money(before)}`,
    html`${money(after)}`,
  ]);
  const gaps = gapsOf(spend).filter(({ key }) => key === tag.key);
  return html`<article class="card">
    <header>
      <h3>${tagText(tag.key)}</h3>
      <p class="shift">${shift(tag, charges)}</p>
    </header>
    ${moment("Now", tag.before)} ${moment("After", tag.after)}
    ${values.length > 0 && figureTable(["Spend by value", "Now", "After"], values, VALUES_SHOWN)}
    ${
      gaps.length > 0 &&
      html`<h4>${money(charges - tag.after)} still without a value</h4>
        <ul class="gaps">
          ${gaps.map((gap) => gapItem(gap, money))}
        </ul>`
    }
  </article>`;
}

function gapItem(gap: Gap, money: Money): Markup {
  const resources = html`<details>
    <summary><small>The most expensive</small></summary>
    <ul class="resources">
      ${gap.details.map(
        ({ name, kind = "", region = "", cost }) =>
          html`<li>
            <span>${name} <small>${kind} · ${region}</small></span>
            <span class="count">${money(cost)}</span>
          </li>`,
      )}
    </ul>
  </details>`;
  return html`<li>
    <strong class="count">${money(gap.cost)}</strong>
    <div>
      ${gap.label}. ${gap.remedy && `${gap.remedy}.`}
      ${gap.id === "scanned" ? resources : detailsOf(gap, money)}
    </div>
  </li>`;
}
