import { quoted } from "../mapping/problems";
import type { Rule } from "../mapping/sections";
import type { Reader } from "./program";
import { isOpen, leaveAlone, type Slot, type State } from "./state";

// When a source gives no answer, the tags that rest on it wait for a later run. That run must end
// at the same tags as if the source had never failed, so this one leaves alone both what could
// follow from a waiting tag and what a rule will read in order to fill one.

export function couldWrite({ overwrite }: Pick<Rule, "overwrite">, slot: Slot): boolean {
  const isFree = slot.problem === undefined && slot.facts.protectedBy === undefined;
  return overwrite ? isFree : isOpen(slot);
}

/** A tag that could follow from one that is left alone gets no default either. */
export function spreadProblems(state: State): void {
  const alone = [...state.slots.values()].filter(({ problem }) => problem !== undefined);
  for (const { key, facts } of alone) {
    for (const rule of [...facts.copiers, ...facts.dependents]) {
      if (!state.applies(rule)) continue;
      for (const slot of rule.writes.map((it) => state.slot(it.key)).filter(isOpen)) {
        leaveAlone(slot, `${rule.id} could fill it from ${quoted(key)}, which is left alone`);
        alone.push(slot);
      }
    }
  }
}

/** Why a tag must not be removed yet: a rule that waits for a later run must still find it. */
export function whyNeeded(state: State, slot: Slot): string | undefined {
  const tables = slot.facts.dependents.filter(({ answer }) => answer);
  const waiting = [...readersOf(slot), ...tables].find((rule) => waits(state, rule));
  return waiting && `${waiting.id} needs it for a tag that is left alone`;
}

/**
 * Takes back a new value that a pattern read too late to fill a waiting tag. Once written, it would
 * be there from the start of the next run, and would beat the source that failed in this one.
 */
export function holdBackLateSources(state: State): void {
  for (const slot of state.slots.values()) {
    const waiting = slot.origin && slot.isSet && readersOf(slot).find((it) => waits(state, it));
    if (!waiting) continue;
    const keys = [slot.key];
    for (let link = slot.origin?.readFrom; link; link = link.readFrom) keys.push(link.key);
    for (const source of keys.map((key) => state.slot(key)).filter(({ origin }) => origin)) {
      leaveAlone(source, `${waiting.id} would use its new value for a tag that is left alone`);
    }
  }
}

function readersOf({ facts, value = "" }: Slot): Reader[] {
  const matching = facts.readersOfValue?.(value).filter((it) => !it.isStoppedBy?.(value)) ?? [];
  return [...facts.copiers, ...matching];
}

function waits(state: State, rule: Reader | Rule): boolean {
  return state.applies(rule) && rule.writes.some(({ key }) => state.slots.get(key)?.problem);
}
