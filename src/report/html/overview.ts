import type { Plan } from "../../plan/types";
import { plural } from "../../words";
import { coverageSection, overallShare } from "./coverage";
import { leftOutSection } from "./left-out";
import { html, type Markup } from "./markup";
import { rulesSection } from "./rule-use";
import { mergesSection, unmatchedSection } from "./spellings";
import { spendSection } from "./spend";

/** Everything above the table of changes. It is plain HTML, so it shows where scripts do not run. */
export function overview(plans: readonly Plan[]): Markup {
  return html`${headlines(plans)} ${spendSection(plans)} ${coverageSection(plans)}
    <div class="pair">
      ${mergesSection(plans)}
      <div>${unmatchedSection(plans)} ${leftOutSection(plans)}</div>
    </div>
    ${rulesSection(plans)}`;
}

function headlines(plans: readonly Plan[]): Markup {
  const sum = (count: (plan: Plan) => number): number =>
    plans.reduce((total, plan) => total + count(plan), 0);
  const distinct = (names: (plan: Plan) => readonly string[], noun: string): string =>
    plural(new Set(plans.flatMap(names)).size, noun);
  const changes = plans.flatMap((plan) => plan.resources.flatMap((resource) => resource.changes));
  const added = changes.filter((change) => change.oldValue === null).length;
  const removed = changes.filter((change) => change.newValue === null).length;
  const tile = (label: string, figure: Markup | number, detail: Markup): Markup =>
    html`<div>
      <dt>${label}</dt>
      <dd class="figure">${figure}</dd>
      <dd class="quiet">${detail}</dd>
    </div>`;

  return html`${
      sum((plan) => plan.unread.length) > 0 &&
      html`<p class="warning">
        <strong>These figures are incomplete:</strong> some resources
        <a href="#left-out">could not be read</a>.
      </p>`
    }
    <dl class="tiles">
      ${tile(
        "Tags with a real value",
        html`<span class="quiet">${overallShare(plans, "now")} →</span>
          ${overallShare(plans, "after")}`,
        html`now, and after the plan`,
      )}
      ${tile(
        "Resources scanned",
        sum((plan) => plan.scanned),
        html`${distinct((plan) => plan.kinds, "kind")} in
        ${distinct((plan) => plan.regions, "region")}`,
      )}
      ${tile(
        "Resources to change",
        sum((plan) => plan.resources.length),
        html`<a href="#changes">${plural(changes.length, "change")}</a>`,
      )}
      ${tile(
        "Tags to add",
        added,
        html`${changes.length - added - removed} to overwrite, ${removed} to remove`,
      )}
    </dl>`;
}
