import { createHash } from "node:crypto";
import type { Plan } from "../../plan/types";
import { compareText } from "../../tags";
import { runPage } from "./browser";
import { changesSection, changeTable } from "./changes";
import { BAR_PATTERN } from "./coverage";
import { html, Markup } from "./markup";
import { overview } from "./overview";
import { STYLES } from "./styles";

const SCRIPT = `"use strict";(${runPage.toString()})();`;

/** One self-contained page. The plans must not cover the same resources. */
export function plansAsHtml(unsorted: readonly Plan[]): string {
  const plans = unsorted.toSorted((a, b) => compareText(a.accountId, b.accountId));
  const accounts = [...new Set(plans.map((plan) => plan.accountId))];
  const several = accounts.length > 1;
  const subject = several
    ? `${String(accounts.length)} AWS accounts`
    : `AWS account ${accounts.join()}`;
  const table = changeTable(plans);
  // Without `<`, no tag value can end the script element or open a comment in it.
  const data = JSON.stringify(table).replaceAll("<", "\\u003c");
  const accountViews = accounts.map(
    (account) =>
      html`<template id="account-${account}">
        ${overview(plans.filter((plan) => plan.accountId === account))}
      </template>`,
  );

  const page = html`<!doctype html>
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta http-equiv="Content-Security-Policy" content="${securityPolicy()}" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <title>Tag report for ${subject}</title>
        <link rel="icon" href="data:," />
        ${new Markup(`<style>${STYLES}</style>`)}
      </head>
      <body>
        <a class="skip" href="#changes">Skip to the changes</a>
        <header class="top">
          <div>
            <h1>Tag report</h1>
            <p class="quiet">What the tagging plan would do in ${subject}</p>
          </div>
          ${several && accountFilter(accounts)}
        </header>
        <main>
          <div id="overview">${overview(plans)}</div>
          ${changesSection(table)}
        </main>
        ${BAR_PATTERN} ${several && accountViews}
        ${new Markup(`<script id="data" type="application/json">${data}</script>`)}
        ${new Markup(`<script>${SCRIPT}</script>`)}
      </body>
    </html>`;
  return `${page.source}\n`;
}

function accountFilter(accounts: readonly string[]): Markup {
  return html`<div>
    <label for="account">Account</label>
    <select id="account" autocomplete="off">
      <option value="">All accounts</option>
      ${accounts.map((account) => html`<option>${account}</option>`)}
    </select>
  </div>`;
}

/** The browser runs our one script and style sheet, and makes no request. */
function securityPolicy(): string {
  const hash = (text: string): string =>
    `'sha256-${createHash("sha256").update(text).digest("base64")}'`;
  return [
    "default-src 'none'",
    `script-src ${hash(SCRIPT)}`,
    `style-src ${hash(STYLES)}`,
    "img-src data:",
    "base-uri 'none'",
    "form-action 'none'",
  ].join("; ");
}
