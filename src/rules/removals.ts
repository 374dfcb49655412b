import { quoted } from "../mapping/problems";
import { type Slot, spelt, type State } from "./state";
import type { Conflict } from "./types";

export interface Removal {
  readonly slot: Slot;
  readonly rule: string;
  /** The tags that took over its value. */
  readonly movedTo: readonly string[];
}

export interface Removals {
  readonly removals: Removal[];
  readonly conflicts: Conflict[];
}

export function mayBeRemoved(state: State, { facts }: Slot): boolean {
  if (facts.kept !== undefined) return false;
  return (
    facts.removers.some((rule) => state.applies(rule)) ||
    facts.copiers.some((reader) => reader.copy?.move === true && state.applies(reader))
  );
}

/**
 * The tags that `move` and `remove` take from a settled state. It stays settled without them: all
 * that they have given to other tags counts as set, and no rule can bring them back.
 */
export function findRemovals(state: State): Removals {
  const found: Removals = { removals: [], conflicts: [] };
  for (const slot of state.slots.values()) {
    const { key, value, facts } = slot;
    if (value === undefined) continue;
    const moves = value === "" ? [] : movesOf(state, slot);
    const remover = facts.removers.find((rule) => state.applies(rule));
    const rule = moves[0]?.rule ?? remover?.id;
    if (rule === undefined) continue;

    // A rename that cannot finish keeps its source even from `remove`: the value is nowhere else.
    const reason = facts.kept ?? whyNotMoved(slot, value, moves, found.conflicts);
    if (reason === undefined) {
      found.removals.push({ slot, rule, movedTo: moves.map(({ to }) => to.key) });
    } else {
      for (const loser of [rule, remover?.id ?? rule]) {
        state.onLoss?.({ key, rule: loser, value: null, reason });
      }
    }
  }
  return found;
}

interface Move {
  readonly rule: string;
  readonly to: Slot;
}

function movesOf(state: State, source: Slot): Move[] {
  const moves: Move[] = [];
  for (const reader of source.facts.copiers) {
    if (reader.copy?.move && state.applies(reader)) {
      moves.push({ rule: reader.id, to: state.slot(reader.copy.destination) });
    }
  }
  return moves;
}

function whyNotMoved(
  source: Slot,
  value: string,
  moves: readonly Move[],
  conflicts: Conflict[],
): string | undefined {
  // The source may have a `sanity` entry of its own, which has respelt it since it was copied.
  const spellings = [value, source.live ?? value];
  for (const { rule, to } of moves) {
    if (spellings.some((spelling) => spelt(to, spelling) === to.value)) continue;
    const reason =
      `${quoted(source.key)} is ${quoted(value)} but ${quoted(to.key)} is ` +
      `${to.value === undefined ? "not set" : quoted(to.value)}, so ${rule} keeps both`;
    conflicts.push({ key: source.key, reason });
    return reason;
  }
  return undefined;
}
