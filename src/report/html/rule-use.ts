import { basename } from "node:path";
import type { Destination, Mapping } from "../../mapping/types";
import type { Plan } from "../../plan/types";
import { fragmentOf } from "../../suggest/predictions";
import { plural } from "../../words";
import { foldedList, section, tally } from "./lists";
import { html, tagText, type Markup } from "./markup";

interface RuleUse {
  readonly id: string;
  readonly meaning: Markup;
  readonly count: number;
}

export function rulesSection(plans: readonly Plan[]): Markup {
  // Accounts may have different mappings, in which one id names different rules.
  const rules = tally(
    plans.flatMap(usesOf),
    ({ id, meaning }) => [id, meaning.source],
    ({ count }) => count,
  );
  const list = (some: typeof rules): Markup =>
    foldedList(
      some,
      ({ first, count }) =>
        html`<div>${first.meaning} <small>${first.id}</small></div>
          <span class="count">${count}</span>`,
    );
  const fired = rules.filter(({ count }) => count > 0);
  const idle = rules.filter(({ count }) => count === 0);
  return section(
    "rules",
    "Rules",
    "How many changes each rule asks for, skipped ones included.",
    html`${fired.length > 0 ? list(fired) : html`<p class="none">No rule asks for a change.</p>`}
    ${
      idle.length > 0 &&
      html`<details id="idle-rules">
        <summary>${plural(idle.length, "rule")} never fired in this plan</summary>
        ${list(idle)}
      </details>`
    }`,
  );
}

function usesOf(plan: Plan): RuleUse[] {
  const changes = [
    ...plan.resources.flatMap((resource) => resource.changes),
    ...plan.skipped.map(({ change }) => change),
  ];
  const counts = new Map<string, number>();
  for (const { rule, respelt } of changes) {
    for (const id of new Set([rule, respelt?.rule ?? rule])) {
      counts.set(id, (counts.get(id) ?? 0) + 1);
    }
  }
  return meaningsOf(plan.mapping).map(([id, meaning]) => ({
    id,
    meaning,
    count: counts.get(id) ?? 0,
  }));
}

/** Each rule's id, and what it does in words. */
function meaningsOf(mapping: Mapping): [string, Markup][] {
  const each = <Name extends "copy_tags" | "tags" | "keys" | "inherit" | "sanity" | "remove">(
    name: Name,
    describe: (rule: Mapping[Name][number]) => Markup,
  ): [string, Markup][] =>
    mapping[name].map((rule, index) => [`${name}[${String(index)}]`, describe(rule)]);
  const some = (texts: readonly string[]): Markup[] =>
    texts.map((text, index) => html`${index > 0 && ", "}${tagText(text)}`);
  const sets = (destination: readonly Destination[]): Markup[] =>
    some(destination.map((tag) => `${tag.name} = ${tag.value ?? tag.template}`));
  const single = (id: string, meaning: Markup): [string, Markup] => [id, meaning];
  const { creator, lookup = [] } = mapping;

  return [
    ...each(
      "copy_tags",
      ({ move, sources, destination }) =>
        html`${move ? "Move" : "Copy"} ${some(sources)} to ${tagText(destination)}`,
    ),
    ...each(
      "tags",
      ({ source, destination }) =>
        html`Set ${sets(destination)} if ${tagText(source.name)} matches ${tagText(source.value)}`,
    ),
    ...each(
      "keys",
      ({ pattern, destination }) => html`Set ${sets(destination)} if a name ${nameTest(pattern)}`,
    ),
    ...each("inherit", ({ name }) => html`Take ${tagText(name)} from the parent`),
    ...(creator ? [single("creator", html`Set ${tagText(creator.tag)} to who created it`)] : []),
    ...lookup.map(({ file, by, fill }, index) =>
      single(
        `lookup[${String(index)}]`,
        html`Look up ${some(fill.map(({ name }) => name))} by ${some(by.map(({ fact }) => fact))}
        ${file !== undefined && html`in ${tagText(basename(file))}`}`,
      ),
    ),
    ...mapping.defaults.map(({ name, value }): [string, Markup] => [
      `defaults.${name}`,
      html`Give ${tagText(name)} the default ${tagText(value)}`,
    ]),
    ...each("sanity", (entry) => html`Correct the values of ${tagText(entry.tag_name)}`),
    ...(mapping.organization_policy === undefined
      ? []
      : [single("organization_policy", html`Spell tags as the organization's policy does`)]),
    ...each("remove", ({ pattern }) => html`Remove tags named ${tagText(pattern)}`),
  ];
}

function nameTest(pattern: string): Markup {
  const fragment = fragmentOf(pattern);
  return fragment ? html`contains ${tagText(fragment)}` : html`matches ${tagText(pattern)}`;
}
