import type { Plan } from "../../plan/types";
import type { Unread } from "../../scan/inventory";
import { plural } from "../../words";
import { foldedList, section, tally } from "./lists";
import { html, type Markup } from "./markup";

interface Omission {
  readonly label: string;
  readonly reason: string;
  readonly place: string;
}

export function leftOutSection(plans: readonly Plan[]): Markup {
  const several = new Set(plans.map((plan) => plan.accountId)).size > 1;
  const omissions = plans.flatMap((plan) => omissionsOf(plan, several ? [plan.accountId] : []));
  const groups = tally(omissions, ({ label, reason }) => [label, reason]);
  const list = foldedList(
    groups,
    ({ first, items, count }) =>
      html`<details>
          <summary><strong>${first.label}:</strong> ${first.reason}</summary>
          ${foldedList(items, ({ place }) => html`${place}`)}
        </details>
        <span class="count">${count}</span>`,
  );
  const excluded = plans.reduce((count, plan) => count + plan.excluded, 0);
  const notices = new Set(plans.flatMap((plan) => plan.notices));
  return section(
    "left-out",
    "Skipped or unread",
    "What this plan leaves alone, and why.",
    html`${groups.length > 0 ? list : html`<p class="none">Nothing was skipped or unread.</p>`}
    ${excluded > 0 && html`<p>The mapping excludes ${plural(excluded, "resource")}.</p>`}
    ${[...notices].map((notice) => html`<p class="quiet">${notice}</p>`)}`,
  );
}

function omissionsOf(plan: Plan, account: readonly string[]): Omission[] {
  const omission = (label: string, item: Unread, key?: string): Omission => {
    const tag = key === undefined ? [] : [`tag ${key}`];
    const place = [...account, item.kind, item.region, item.id ?? "the list is incomplete", ...tag];
    return { label, reason: item.reason, place: place.join(" · ") };
  };
  return [
    ...plan.unread.map((item) => omission("Unread", item)),
    ...plan.skipped.map((item) =>
      omission(item.outcome === "deferred" ? "Deferred" : "Skipped", item, item.change.key),
    ),
    ...plan.conflicts.map((item) => omission("Conflict", item, item.key)),
  ];
}
