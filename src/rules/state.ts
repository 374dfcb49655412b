import { appliesTo } from "../mapping/overlap";
import type { UsedRow } from "../mapping/sections/section";
import type { Limited } from "../mapping/types";
import type { Guarded } from "./guards";
import { type Program, spellerFor, type TagFacts } from "./program";
import type { Speller } from "./sanity";
import type { Subject } from "./types";

/** How a tag came by its value. */
export interface Origin {
  readonly rule: string;
  readonly source?: string;
  readonly respelt?: { readonly from: string; readonly rule: string };
  /** The tags that the value derives from, directly or through other rules. */
  readonly readFrom?: Lineage;
  /** Set if the rule had to choose among tags that disagree. */
  readonly doubt?: string;
}

export interface Lineage {
  readonly key: string;
  readonly readFrom: Lineage | undefined;
}

/** One tag of the resource, as the rules work on it. */
export interface Slot {
  readonly key: string;
  readonly facts: TagFacts;
  readonly speller: Speller | undefined;
  readonly live: string | undefined;
  value: string | undefined;
  /** Missing while the value is the live one. */
  origin: Origin | undefined;
  /** The `State.turn` at which a rule last gave it a value. */
  turn: number;
  /** Whether it counts as set in the current pass. */
  isSet: boolean;
  /** Why this run must leave it alone. */
  problem: string | undefined;
}

/** Something that a rule wanted for a tag: a value, or with `null` its removal. */
export interface Attempt {
  readonly key: string;
  readonly rule: string;
  readonly value: string | null;
  readonly source?: string;
  /** Why it did not happen, if the reason is not simply that the tag was set already. */
  readonly reason?: string;
}

/** The working state of one evaluation. */
export class State {
  readonly slots = new Map<string, Slot>();
  guarded: Guarded[] | undefined;
  usedRows: UsedRow[] | undefined;
  needsCreator = false;
  /** Whether any tag waits for a later run. */
  isWaiting = false;
  /** The index of the rule with an `answer` that is asked for the first time: -1 before, Infinity after. */
  turn = -1;

  constructor(
    readonly program: Program,
    readonly subject: Subject,
    /** Hears of every attempt that fails. Only `explain` listens. */
    readonly onLoss?: (attempt: Attempt) => void,
  ) {
    for (const key of subject.tags.keys()) this.slot(key);
  }

  slot(key: string): Slot {
    let slot = this.slots.get(key);
    if (!slot) {
      const facts = this.program.factsOf(key);
      const speller = spellerFor(facts, this.subject);
      const live = this.subject.tags.get(key);
      slot = {
        key,
        facts,
        speller,
        live,
        value: live,
        origin: undefined,
        turn: -1,
        isSet: false,
        problem: undefined,
      };
      this.slots.set(key, slot);
    }
    return slot;
  }

  applies(rule: Limited): boolean {
    return appliesTo(rule, this.subject);
  }

  /** Every pass meets the same guards again. */
  note(entry: Guarded): void {
    this.guarded ??= [];
    const isKnown = this.guarded.some(({ key, rule }) => key === entry.key && rule === entry.rule);
    if (!isKnown) this.guarded.push(entry);
  }
}

export function isOpen(slot: Slot): boolean {
  return !slot.isSet && slot.problem === undefined && slot.facts.protectedBy === undefined;
}

/** The lineage of a value that is read from these tags. */
export function lineageOf(sources: readonly Slot[]): Lineage | undefined {
  let lineage: Lineage | undefined;
  for (const { key, origin } of sources) {
    const keys = new Set([key]);
    for (let link = origin?.readFrom; link; link = link.readFrom) keys.add(link.key);
    for (const it of keys) lineage = { key: it, readFrom: lineage };
  }
  return lineage;
}

/** A tag that is missing or empty, or holds its default or a placeholder, is unset: no source, and open to rules. */
export function countsAsSet(slot: Slot, value: string | undefined): value is string {
  const { defaultValue, isPlaceholder } = slot.facts;
  return value !== undefined && value !== "" && value !== defaultValue && !isPlaceholder(value);
}

export function spelt(slot: Slot, value: string): string {
  return slot.speller?.spell(value).value ?? value;
}
