import type { Plan } from "../../plan/types";
import { plural } from "../../words";
import { labelIn, type Report } from "../spend-report";
import { coverageSection, overallShare } from "./coverage";
import { fixesSection } from "./fixes";
import { leftOutSection } from "./left-out";
import { foldedList, section, tile } from "./lists";
import { html, type Markup } from "./markup";
import { rulesSection } from "./rule-use";
import { mergesSection, unmatchedSection } from "./spellings";
import { spendSection } from "./spend";

/** Everything above the table of changes. It is plain HTML, so it shows where scripts do not run. */
export function overview(report: Report): Markup {
  const { plans } = report;
  const spend = spendSection(report);
  const lead = "What was scanned, and what the plan would change.";
  return html`${incomplete(report)} ${spend}
    ${spend ? section("resources", "Resources", lead, headlines(plans)) : headlines(plans)}
    ${coverageSection(report)} ${fixesSection(plans)}
    <div class="pair">
      ${mergesSection(plans)}
      <div>${unmatchedSection(plans)} ${leftOutSection(report)}</div>
    </div>
    ${rulesSection(plans)}`;
}

function incomplete(report: Report): Markup | false {
  const { plans, unreached, missingShards } = report;
  const hasUnread = plans.some(({ unread }) => unread.length > 0);
  if (!hasUnread && unreached.length + missingShards.length === 0) return false;
  return html`<div class="warning">
    <strong>These figures are incomplete.</strong>
    ${hasUnread && html`Some resources <a href="#left-out">could not be read</a>.`}
    ${missingShards.length > 0 && `The plans of these shards are missing: ${missingShards.join(", ")}.`}
    ${
      unreached.length > 0 &&
      html`${plural(unreached.length, "account")} could not be reached:
      ${foldedList(unreached, (it) => html`${labelIn(report, it.accountId)}: ${it.reason}`)}`
    }
  </div>`;
}

function headlines(plans: readonly Plan[]): Markup {
  const sum = (count: (plan: Plan) => number): number =>
    plans.reduce((total, plan) => total + count(plan), 0);
  const distinct = (names: (plan: Plan) => readonly string[], noun: string): string =>
    plural(new Set(plans.flatMap(names)).size, noun);
  const changes = plans.flatMap((plan) => plan.resources.flatMap((resource) => resource.changes));
  const added = changes.filter((change) => change.oldValue === null).length;
  const removed = changes.filter((change) => change.newValue === null).length;

  return html`<dl class="tiles">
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
