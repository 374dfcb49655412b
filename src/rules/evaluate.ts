import { POLICY_RULE } from "../mapping/sections/fixed-stages";
import { compareText } from "../tags";
import { distinct } from "../words";
import { differencesIn } from "./answers";
import { ownerAmong } from "./owned-keys";
import { settle } from "./pass";
import type { Program } from "./program";
import { findRemovals, mayBeRemoved, type Removal } from "./removals";
import { type Attempt, countsAsSet, type Origin, type Slot, spelt, State } from "./state";
import type { Change, Conflict, Subject, Verdict } from "./types";
import { holdBackSources } from "./waiting";

export function evaluate(
  program: Program,
  subject: Subject,
  onLoss?: (attempt: Attempt) => void,
): Verdict {
  const state = new State(program, subject, onLoss);
  settle(state);
  if (state.isWaiting) holdBackSources(state, (slot) => mayBeRemoved(state, slot));
  const differing = differencesIn(state);
  const { removals, conflicts } = findRemovals(state);
  for (const { slot } of removals) slot.value = undefined;
  const verdict = verdictOf(state, removals, conflicts);
  return differing ? { ...verdict, differing } : verdict;
}

function verdictOf(state: State, removed: readonly Removal[], conflicts: Conflict[]): Verdict {
  const changes: Change[] = [];
  const written: Slot[] = [];
  const unmatched: { key: string; value: string }[] = [];
  for (const slot of state.slots.values()) {
    const { key, value, live, origin, problem } = slot;
    if (problem !== undefined) conflicts.push({ key, reason: problem });
    if (value === undefined) continue;
    if (slot.speller?.spell(value).known === false && !slot.facts.isPlaceholder(value))
      unmatched.push({ key, value });
    if (value === live || !origin) continue;
    written.push(slot);
    const follows = countsAsSet(slot, live) ? newSourcesOf(state, origin) : [];
    const change = changeOf(slot, value, origin);
    changes.push(follows.length > 0 ? { ...change, follows } : change);
    if (origin.doubt !== undefined) conflicts.push({ key, reason: origin.doubt });
  }
  for (const { slot, rule, movedTo } of removed) {
    if (slot.live === undefined) continue;
    const needs = written
      .filter(({ key, origin }) => movedTo.includes(key) || derivesFrom(origin, slot.key))
      .map(({ key }) => key)
      .sort(compareText);
    const change = { key: slot.key, oldValue: slot.live, newValue: null, rule };
    changes.push(needs.length > 0 ? { ...change, needs } : change);
  }
  for (const { key, rule, oldValue } of changes) {
    const { claims } = state.slot(key).facts;
    const owner = claims.length > 0 && ownerAmong(claims, key, state.subject.tags);
    if (!owner || (oldValue === null && owner.safeToAdd)) continue;
    state.note({ key, rule, outcome: "obeyed", owner, isAddition: oldValue === null });
  }
  const verdict = {
    changes: changes.sort(byKey),
    unmatched: unmatched.sort(byKey),
    conflicts: conflicts.sort(byKey),
  };
  const hasRemarks = state.guarded ?? state.program.answering.length > 0;
  return hasRemarks ? { ...verdict, ...remarksOf(state) } : verdict;
}

function remarksOf({ guarded, usedRows, needsCreator, slots }: State): Partial<Verdict> {
  const undecided = [...slots.values()].filter(({ problem }) => problem !== undefined).sort(byKey);
  return {
    ...(guarded && { guarded: guarded.sort(byKey) }),
    ...(undecided.length > 0 && { undecided: undecided.map(({ key }) => key) }),
    ...(needsCreator && { needsCreator }),
    ...(usedRows && { usedRows }),
  };
}

function changeOf({ key, live }: Slot, newValue: string, origin: Origin): Change {
  const { rule, source, respelt } = origin;
  const change: { -readonly [Field in keyof Change]: Change[Field] } = {
    key,
    oldValue: live ?? null,
    newValue,
    rule,
  };
  if (source !== undefined) change.source = source;
  if (respelt) change.respelt = respelt;
  return change;
}

/** The tags that a value derives from and that this run gives a value, not just a spelling. */
function newSourcesOf(state: State, origin: Origin): string[] {
  const keys: string[] = [];
  for (let link = origin.readFrom; link; link = link.readFrom) {
    const source = state.slot(link.key);
    const isRespelt = source.live !== undefined && spelt(source, source.live) === source.value;
    if (source.origin && source.origin.rule !== POLICY_RULE && !isRespelt) keys.push(link.key);
  }
  return distinct(keys).sort(compareText);
}

function derivesFrom(origin: Origin | undefined, key: string): boolean {
  for (let link = origin?.readFrom; link; link = link.readFrom) {
    if (link.key === key) return true;
  }
  return false;
}

function byKey(a: { readonly key: string }, b: { readonly key: string }): number {
  return compareText(a.key, b.key);
}
