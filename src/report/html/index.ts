import type { AnyPlan } from "../../plan/organization";
import { distinct } from "../../words";
import { accountIn, labelIn, reportOn, type Report } from "../spend-report";
import { runPage } from "./browser";
import { changesSection, changeTable } from "./changes";
import { BAR_PATTERN } from "./coverage";
import { html, Markup } from "./markup";
import { overview } from "./overview";
import { page } from "./page";

const SCRIPT = `"use strict";(${runPage.toString()})();`;

/** The plans must not cover the same resources. */
export function plansAsHtml(plans: readonly AnyPlan[]): string {
  const report = reportOn(plans);
  const idsOf = (accounts: readonly { accountId: string }[]): string[] =>
    distinct(accounts.map(({ accountId }) => accountId));
  const planned = idsOf(report.plans);
  const all = idsOf([
    ...report.plans,
    ...report.unreached,
    ...report.spends.flatMap((it) => it.accounts ?? []),
  ]);
  const several = all.length > 1;
  const subject = several
    ? `${String(all.length)} AWS accounts`
    : `AWS account ${labelIn(report, all.join())}`;
  const table = changeTable(report);
  // Without `<`, no tag value can end the script element or open a comment in it.
  const data = JSON.stringify(table).replaceAll("<", "\\u003c");
  const accountView = (account: string): Markup =>
    html`<template id="account-${account}">${overview(accountIn(report, account))}</template>`;

  const body = html`<a class="skip" href="#changes">Skip to the changes</a>
    <header class="top">
      <div>
        <h1>Tag report</h1>
        <p class="quiet">What the tagging plan would do in ${subject}</p>
      </div>
      ${several && accountFilter(report, planned)}
    </header>
    <main>
      <div id="overview">${overview(report)}</div>
      ${changesSection(table)}
    </main>
    ${BAR_PATTERN} ${several && planned.map(accountView)}
    ${new Markup(`<script id="data" type="application/json">${data}</script>`)}`;
  return page(`Tag report for ${subject}`, body, SCRIPT);
}

function accountFilter(report: Report, accounts: readonly string[]): Markup {
  return html`<div>
    <label for="account">Account</label>
    <select id="account" autocomplete="off">
      <option value="">All accounts</option>
      ${accounts.map((id) => html`<option value="${id}">${labelIn(report, id)}</option>`)}
    </select>
  </div>`;
}
