import { groupBy } from "../../lists";
import { TOP_RESOURCES_KEPT } from "../../plan/spend";
import { mergeSpends, type AccountSpend } from "../../plan/spend-merging";
import type { Spend, TagSpend } from "../../plan/spend-types";
import type { Plan } from "../../plan/types";
import { plural, someOf } from "../../words";
import { describeBasis, leftAloneOf, moneyIn, partsOf, sharesOf, type Money } from "../spend";
import { section } from "./lists";
import { html, tagText, type Markup } from "./markup";

const TOP_RESOURCES_SHOWN = 3;
const NAMES_SHOWN = 8;

/** Nothing unless a plan was made with costs. Each currency has a picture of its own. */
export function spendSection(plans: readonly Plan[]): Markup | false {
  const priced = plans.flatMap(({ accountId, spend }) => (spend ? { accountId, spend } : []));
  if (priced.length === 0) return false;
  const unpriced = plans.length - priced.length;
  return section(
    "spend",
    "Spend",
    "What the bill is for, and how much of the spend on scanned resources each tag allocates.",
    html`${groupBy(priced, ({ spend }) => spend.currency).map(picture)}
    ${unpriced > 0 && html`<p class="quiet">Left out: ${plural(unpriced, "plan")} made without costs.</p>`}`,
  );
}

function picture(plans: readonly [AccountSpend, ...AccountSpend[]]): Markup {
  const spend = mergeSpends(plans);
  const money = moneyIn(spend);
  const cards = spend.byTag.map(({ key }) => {
    // An account whose mapping does not manage the tag is no part of its share.
    const [first, ...rest] = plans.filter((it) => it.spend.byTag.some((tag) => tag.key === key));
    const own = first && mergeSpends([first, ...rest]);
    const tag = own?.byTag.find((it) => it.key === key);
    return own && tag && own.matched > 0 ? tagCard(own, tag, money) : false;
  });
  return html`${spend.column !== "" && billCard(spend, money)}
    <div class="cards">${cards}</div>
    ${spend.warnings.map((warning) => html`<p class="warning">${warning}</p>`)}`;
}

function billCard(spend: Spend, money: Money): Markup {
  const parts = partsOf(spend);
  const rows = parts.map(({ id, label, cost, details, advice }) => {
    const names = details.map((it) => `${it.name} ${money(it.cost)}`);
    return html`<li>
      ${bar([[id, 1]], 1)} <strong class="count">${money(cost)}</strong>
      <span>
        ${label}
        ${names.length > 0 && html`<small>${advice}: ${someOf(names, NAMES_SHOWN)}</small>`}
      </span>
    </li>`;
  });
  // A part that credits have made negative has no width.
  const segments = parts.map(({ id, cost }): Segment => [id, Math.max(cost, 0)]);
  const whole = segments.reduce((sum, [, cost]) => sum + cost, 0);
  return html`<article class="card bill">
    <header>
      <h3>${money(spend.total)} in all</h3>
      <p class="quiet">${describeBasis(spend)}</p>
    </header>
    ${bar(segments, whole)}
    <ul class="parts">
      ${rows}
    </ul>
  </article>`;
}

function tagCard(spend: Spend, tag: TagSpend, money: Money): Markup {
  const shares = sharesOf(spend, tag);
  const {
    cost = 0,
    count = 0,
    dearest = [],
  } = spend.unallocated.find(({ key }) => key === tag.key) ?? {};
  const moment = (label: string, allocated: number): Markup =>
    html`<div class="overall">
      <span>${label}</span> ${bar([["matched", allocated]], spend.matched)}
      <small>${money(allocated)} of ${money(spend.matched)}</small>
    </div>`;
  const list = (some: typeof dearest): Markup =>
    html`<ul class="dearest">
      ${some.map(
        (it) =>
          html`<li>
            <span>${it.id} <small>${it.kind} · ${it.region}</small></span>
            <span class="count">${money(it.cost)}</span>
          </li>`,
      )}
    </ul>`;
  const further = dearest.slice(TOP_RESOURCES_SHOWN, TOP_RESOURCES_KEPT);
  const leftAlone = leftAloneOf(spend, tag);
  return html`<article class="card">
    <header>
      <h3>${tagText(tag.key)}</h3>
      <p class="shift">${shares.before} → <strong>${shares.after}</strong></p>
    </header>
    ${moment("Now", tag.before)} ${moment("After", tag.after)}
    ${
      count > 0 &&
      html`<p class="lacking">
          ${money(cost)} on ${plural(count, "resource")} still without a value
        </p>
        ${list(dearest.slice(0, TOP_RESOURCES_SHOWN))}`
    }
    ${
      further.length > 0 &&
      html`<details>
        <summary>The next ${further.length}</summary>
        ${list(further)}
      </details>`
    }
    ${leftAlone !== 0 && html`<p class="lacking">${money(leftAlone)} on excluded or unread resources</p>`}
  </article>`;
}

type Segment = readonly [name: string, cost: number];

/** The figures stand beside every bar, so it is hidden from screen readers. */
function bar(segments: readonly Segment[], whole: number): Markup {
  const share = (cost: number): string =>
    `${(100 * Math.max(0, Math.min(cost / (whole || 1), 1))).toFixed(2)}%`;
  let start = 0;
  const rects = segments.map(([name, cost]) => {
    const x = share(start);
    start += cost;
    return html`<rect class="${name}" height="100%" x="${x}" width="${share(cost)}" />`;
  });
  return html`<svg class="bar" aria-hidden="true">${rects}</svg>`;
}
