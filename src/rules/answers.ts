import type { Rule } from "../mapping/sections";
import { CREATORS } from "../mapping/sections/creator";
import type { Answer, ReadTag } from "../mapping/sections/section";
import { countsAsSet, isOpen, lineageOf, type Slot, spelt, type State } from "./state";
import type { TagWriter } from "./tag-writer";
import type { Verdict } from "./types";
import { wait } from "./waiting";

/**
 * The step of the rules that take values from outside the resource's own tags and names.
 *
 * `early`: only the values that replace any other, before the other rules read what they replace.
 * Of the rules that overwrite a tag, the first with a value wins.
 */
export function askRules(pass: TagWriter, early: boolean): void {
  const { state } = pass;
  let taken: Set<Slot> | undefined;
  const rules = early ? state.program.overwriting : state.program.answering;
  for (const [turn, rule] of rules.entries()) {
    if (!early && state.turn < turn) state.turn = turn;
    if (!state.applies(rule)) continue;
    const slots = rule.writes.map(({ key }) => state.slot(key));
    if (slots.some(isOpen)) state.needsCreator ||= rule.fetches.includes(CREATORS);
    else if (!rule.overwrite && !state.onLoss) continue;
    const read = rule.reads.map((key) => state.slot(key));
    const answer = ask(state, rule, read);
    if (!answer) continue;
    if ("problem" in answer) {
      wait(state, rule, answer, taken);
      continue;
    }
    if (answer.used) (state.usedRows ??= []).push(answer.used);
    for (const [index, slot] of slots.entries()) {
      const offer = answer.offers[index];
      if (!offer || "none" in offer) {
        const loss = { key: slot.key, rule: rule.id, value: "", reason: offer?.none };
        if (!early && isOpen(slot)) state.onLoss?.(loss);
        continue;
      }
      const { value, source, copied } = offer;
      const origin = { rule: rule.id, source, readFrom: lineageOf(read) };
      const replaces =
        rule.overwrite &&
        slot.problem === undefined &&
        countsAsSet(slot, spelt(slot, value)) &&
        !taken?.has(slot);
      if (copied ? !countsAsSet(slot, value) : source && slot.facts.isPlaceholder(value)) continue;
      if (copied && (replaces || isOpen(slot)) && pass.wouldMark(slot, value, origin)) continue;
      if (replaces) {
        (taken ??= new Set()).add(slot);
        pass.replace(slot, value, origin);
      } else if (!early && !read.some((it) => pass.wouldHideOthers(it, slot, value))) {
        pass.offer(slot, value, origin);
      }
    }
  }
  if (!early) state.turn = Infinity;
}

/** Gives nothing if the resource lacks a tag that the rule reads. */
function ask(state: State, rule: Rule, slots: readonly Slot[]): Answer | undefined {
  const read: ReadTag[] = [];
  for (const slot of slots) {
    // The value is read as it will be spelt, so that this run and the next get the same answer.
    const value = slot.isSet && slot.value !== undefined ? spelt(slot, slot.value) : undefined;
    if (!countsAsSet(slot, value)) return undefined;
    read.push({ value, speller: slot.speller });
  }
  return rule.answer?.(state.subject, read);
}

/** The tags whose settled value differs from the first answer that there is for them. */
export function differencesIn(state: State): Verdict["differing"] {
  const { answering } = state.program;
  if (!answering.some((rule) => rule.reportsDifferences && !rule.overwrite)) return undefined;
  const answered = new Set<string>();
  const differing = [...state.program.overwriting, ...answering].flatMap((rule) => {
    const read = rule.reads.map((key) => state.slot(key));
    const answer = state.applies(rule) ? ask(state, rule, read) : undefined;
    return rule.writes.flatMap(({ key }, index) => {
      const [slot, offer] = [state.slot(key), answer && "offers" in answer && answer.offers[index]];
      if (!offer || "none" in offer || answered.has(key)) return [];
      const value = spelt(slot, offer.value);
      if (!countsAsSet(slot, value)) return [];
      answered.add(key);
      const isKept = countsAsSet(slot, slot.live) && slot.facts.protectedBy === undefined;
      const differs = isKept && slot.isSet && slot.value !== value && !rule.overwrite;
      return differs && rule.reportsDifferences ? [{ key, rule: rule.id }] : [];
    });
  });
  return differing.length > 0 ? differing : undefined;
}
