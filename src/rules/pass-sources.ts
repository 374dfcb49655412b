import { quoted } from "../mapping/problems";
import type { Lookup } from "./lookup";
import type { Pass } from "./pass";
import { countsAsSet, isOpen, lineageOf, type Slot, spelt, type State } from "./state";

// The steps of a pass that take values from outside the resource's own tags and names.

export function inherit(pass: Pass): void {
  const { state } = pass;
  for (const offered of state.subject.inherited ?? []) {
    const rule =
      offered.rule ??
      state.program.inherit.find((it) => it.name === offered.key && state.applies(it))?.id;
    if (rule === undefined) continue;
    const slot = state.slot(offered.key);
    if ("problem" in offered) {
      if (isOpen(slot)) slot.problem = offered.problem;
    } else if (countsAsSet(slot, offered.value)) {
      pass.copy(slot, offered.value, { rule, source: offered.parent });
    }
  }
}

export function fillCreator(pass: Pass): void {
  const { state } = pass;
  const { creator: rule } = state.program;
  if (!rule || !state.applies(rule)) return;
  const slot = state.slot(rule.tag);
  const { creator = { problem: "it was not looked up" } } = state.subject;
  const origin = { rule: rule.id, source: "CloudTrail" };
  state.needsCreator ||= isOpen(slot);
  if ("name" in creator) pass.offer(slot, creator.name, origin);
  else if (!isOpen(slot)) return;
  else if ("problem" in creator) slot.problem = `its creator cannot be told: ${creator.problem}`;
  else state.onLoss?.({ key: slot.key, rule: rule.id, value: "", reason: creator.unknown });
}

/**
 * `early`: only the values that replace any other, before the other rules read what they replace.
 * Of the tables that overwrite a tag, the first with a value wins.
 */
export function lookUp(pass: Pass, early: boolean): void {
  const { state } = pass;
  let taken: Set<Slot> | undefined;
  for (const lookup of state.program.lookups) {
    if ((early && !lookup.overwrite) || !state.applies(lookup)) continue;
    const slots = lookup.fills.map(({ key }) => state.slot(key));
    if (!lookup.overwrite && !state.onLoss && !slots.some(isOpen)) continue;
    const read = lookup.by.map(({ tag }) => (tag === undefined ? undefined : state.slot(tag)));
    const answer = ask(state, lookup, read);
    if (!answer) continue;
    if ("problem" in answer) {
      leaveAlone(state, lookup, `${lookup.id} cannot decide it: ${answer.problem}`);
      if (lookup.overwrite) for (const slot of slots) (taken ??= new Set()).add(slot);
      continue;
    }
    const sources = read.filter((slot) => slot !== undefined);
    for (const [index, slot] of slots.entries()) {
      const cell = answer.row[index];
      if (!cell) {
        if (early || !isOpen(slot)) continue;
        const reason = `the table has no value for ${answer.texts.map(quoted).join(", ")}`;
        state.onLoss?.({ key: slot.key, rule: lookup.id, value: "", reason });
        continue;
      }
      const { value, line } = cell;
      const origin = {
        rule: lookup.id,
        source: lookup.placeOf(line),
        readFrom: lineageOf(sources),
      };
      if (lookup.overwrite && countsAsSet(slot, spelt(slot, value)) && !taken?.has(slot)) {
        (taken ??= new Set()).add(slot);
        pass.replace(slot, value, origin);
      } else if (!early && !sources.some((it) => pass.wouldHideOthers(it, slot, value))) {
        pass.offer(slot, value, origin);
      }
    }
  }
}

type Found = Extract<ReturnType<Lookup["find"]>, { row: unknown }> & { texts: string[] };

/** Nothing, if the resource lacks something that the table goes by. */
function ask(
  state: State,
  lookup: Lookup,
  read: readonly (Slot | undefined)[],
): Found | { readonly problem: string } | undefined {
  const texts: string[] = [];
  let problem: string | undefined;
  for (const [index, { fact }] of lookup.by.entries()) {
    const slot = read[index];
    const text = slot ? readable(slot) : state.subject[fact as "account" | "region" | "id" | "arn"];
    if (text) texts.push(text);
    else if (slot?.problem === undefined) return undefined;
    else problem = `it goes by ${quoted(slot.key)}, which is left alone`;
  }
  if (problem !== undefined) return { problem };
  const answer = lookup.find(
    texts,
    read.map((slot) => slot?.speller),
  );
  if ("problem" in answer) return answer;
  (state.answers ??= []).push({ lookup: lookup.index, ...answer });
  return { ...answer, texts };
}

/** As it will be spelt, so that this run and the next find the same row. */
function readable(slot: Slot): string | undefined {
  const text = slot.isSet && slot.value !== undefined ? spelt(slot, slot.value) : undefined;
  return countsAsSet(slot, text) ? text : undefined;
}

/** Closes the rule's open tags, and keeps what it reads for the run that can decide them. */
function leaveAlone(
  state: State,
  rule: Pick<Lookup, "id" | "fills"> & Partial<Pick<Lookup, "by" | "overwrite">>,
  problem: string,
): Slot[] {
  const slots = rule.fills.map(({ key }) => state.slot(key)).filter(isOpen);
  for (const slot of slots) slot.problem = problem;
  for (const { tag } of slots.length > 0 ? (rule.by ?? []) : []) {
    if (tag !== undefined) state.slot(tag).heldBy = rule.id;
  }
  return slots;
}

/** A tag that could follow from one that is left alone gets no default either. */
export function spreadProblems(state: State): void {
  const alone = [...state.slots.values()].filter(({ problem }) => problem !== undefined);
  for (const { key, facts } of alone) {
    for (const rule of [...facts.copiers, ...facts.dependents]) {
      const problem = `${rule.id} could fill it from ${quoted(key)}, which is left alone`;
      if (state.applies(rule)) alone.push(...leaveAlone(state, rule, problem));
    }
  }
}
