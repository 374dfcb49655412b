import { quoted } from "../mapping/problems";
import { compareText } from "../tags";
import { ownerAmong } from "./owned-keys";
import { fillCreator, inherit, lookUp, spreadProblems } from "./pass-sources";
import { defaultId, type Reader } from "./program";
import { mayBeRemoved } from "./removals";
import { countsAsSet, isOpen, type Origin, type Slot, spelt, type State } from "./state";

/** Far beyond what AWS takes. Longer values feed no rule, or templates could double them at will. */
const MAX_SOURCE_LENGTH = 4096;

/** A rule's pattern that matched a tag, waiting for its turn. */
interface Match {
  readonly reader: Reader;
  readonly source: Slot;
  readonly text: string;
}

/**
 * Repeats passes until one more would change nothing.
 *
 * That point always comes. A pass depends only on the tags that count as set. After the first pass
 * they are all spelt as `sanity` wants, and no rule touches them again, so their number only grows.
 * Only a table can replace one, and a mapping whose tables could do so in a circle is refused.
 */
export function settle(state: State): void {
  let again = true;
  while (again) again = new Pass(state).run();
}

export class Pass {
  /** The value and origin that each tag had before this pass changed it. */
  private readonly before = new Map<Slot, Pick<Slot, "value" | "origin">>();

  constructor(readonly state: State) {}

  /** Returns whether another pass could change anything. */
  run(): boolean {
    const { slots, program } = this.state;
    for (const slot of slots.values()) {
      slot.isSet = countsAsSet(slot, slot.value);
      slot.problem = slot.heldBy = undefined;
    }
    lookUp(this, true);
    this.readTags();
    this.readKeyElements();
    inherit(this);
    fillCreator(this);
    lookUp(this, false);
    if (program.hasSources) spreadProblems(this.state);
    this.fillDefaults();
    for (const slot of slots.values()) this.respell(slot);

    let changed = false;
    for (const [slot, { value, origin }] of this.before) {
      // A tag that holds its default is filled again in every pass. The first reason stands.
      if (slot.value === value) slot.origin = origin;
      else changed ||= mattersToNextPass(slot, value);
    }
    return changed;
  }

  /** `copy_tags`, then `tags`. A tag that one rule sets is read by the rules after it. */
  private readTags(): void {
    const waiting: Match[] = [];
    for (const slot of this.state.slots.values()) this.addMatches(waiting, slot, -1);
    waiting.sort(lastTurnFirst);
    for (let match = waiting.pop(); match; match = waiting.pop()) {
      const { reader, source, text } = match;
      for (const slot of this.fire(reader, text, source)) {
        if (reader.copy) this.noteDoubt(slot, match, waiting);
        if (this.addMatches(waiting, slot, reader.order)) waiting.sort(lastTurnFirst);
      }
    }
  }

  private addMatches(waiting: Match[], source: Slot, after: number): boolean {
    const { value: text, facts } = source;
    if (!source.isSet || !text || text.length > MAX_SOURCE_LENGTH) return false;
    const count = waiting.length;
    const add = (reader: Reader): void => {
      if (reader.order > after && this.state.applies(reader))
        waiting.push({ reader, source, text });
    };
    facts.copiers.forEach(add);
    facts.readersOfValue?.(text).forEach(add);
    return waiting.length > count;
  }

  private noteDoubt(slot: Slot, winner: Match, waiting: readonly Match[]): void {
    const rival = waiting.findLast(
      ({ reader, text }) =>
        reader === winner.reader && spelt(slot, text) !== spelt(slot, winner.text),
    );
    if (!rival || !slot.origin) return;
    const tag = ({ source, text }: Match): string => `${quoted(source.key)} is ${quoted(text)}`;
    const doubt = `${tag(winner)} but ${tag(rival)}; ${winner.reader.id} takes the first`;
    slot.origin = { ...slot.origin, doubt };
  }

  private readKeyElements(): void {
    const { subject, program } = this.state;
    for (const element of subject.keyElements) {
      for (const reader of program.readersOfKeyElement(element)) {
        if (this.state.applies(reader)) this.fire(reader, element);
      }
    }
  }

  /** Fills the rule's unset destinations from `text`, and returns them. */
  private fire(reader: Reader, text: string, from?: Slot): Slot[] {
    const { id: rule } = reader;
    const source = from?.key ?? text;
    const filled: Slot[] = [];
    for (const { key, valueFrom } of reader.fills) {
      const slot = this.state.slot(key);
      if (!isOpen(slot) && !this.state.onLoss) continue;
      const value = valueFrom(text);
      if (value === undefined) {
        const reason = "its template came out empty";
        this.state.onLoss?.({ key, rule, source, value: "", reason });
      } else if (from && this.wouldHideOthers(from, slot, value)) {
        const reason = "the value counts as unset, and its source is to be removed";
        this.state.onLoss?.({ key, rule, source, value, reason });
      } else {
        const readFrom = from && { key: from.key, readFrom: from.origin?.readFrom };
        const origin = { rule, source, readFrom };
        const isTaken = reader.copy
          ? this.copy(slot, value, origin)
          : this.offer(slot, value, origin);
        if (isTaken) filled.push(slot);
      }
    }
    return filled;
  }

  /**
   * A value that counts as unset holds off later rules only while its source exists. If the source
   * is to go, they get their turn now: by the next run, their own sources may be gone too.
   */
  wouldHideOthers(source: Slot, destination: Slot, value: string): boolean {
    return (
      isOpen(destination) &&
      mayBeRemoved(this.state, source) &&
      !countsAsSet(destination, spelt(destination, value))
    );
  }

  private fillDefaults(): void {
    for (const [key, value] of this.state.program.defaults) {
      const slot = this.state.slot(key);
      if (slot.problem !== undefined && slot.origin?.rule === defaultId(key)) {
        // An earlier pass could not yet see that the tag has to be left alone.
        [slot.value, slot.origin] = [slot.live, undefined];
      }
      if (!isOpen(slot)) continue;
      if (slot.value === value) slot.isSet = true;
      else this.offer(slot, value, { rule: defaultId(key) });
    }
  }

  private respell(slot: Slot): void {
    const { speller, value: from, origin } = slot;
    if (!speller || !slot.isSet || from === undefined) return;
    const { value, rule = speller.id } = speller.spell(from);
    if (value === from || this.isProtected(slot, { rule }, value)) return;
    this.assign(slot, value, origin ? { ...origin, respelt: { from, rule } } : { rule });
  }

  /** As `offer`, for a value that could be another's mark on the resource that it comes from. */
  copy(slot: Slot, value: string, origin: Origin): boolean {
    const { key, facts } = slot;
    if (facts.claims.length === 0 || !isOpen(slot)) return this.offer(slot, value, origin);
    const byValue = facts.claims.filter((claim) => claim.value !== undefined);
    const owner = ownerAmong(byValue, key, new Map([[key, spelt(slot, value)]]));
    if (!owner) return this.offer(slot, value, origin);
    const { rule, source } = origin;
    const reason = `with that value, ${owner.name} would take the resource for its own`;
    this.state.note({ key, rule, outcome: "not copied", owner });
    this.state.onLoss?.({ key, rule, source, value, reason });
    return false;
  }

  /** Gives the tag this value, whatever it holds. */
  replace(slot: Slot, value: string, origin: Origin): void {
    const { value: old, origin: loser } = slot;
    if (slot.isSet && old !== undefined && spelt(slot, old) === spelt(slot, value)) return;
    if (this.isProtected(slot, origin, value)) return;
    if (loser && old !== undefined) {
      const { rule, source } = loser;
      const reason = `${origin.rule} overwrites it`;
      this.state.onLoss?.({ key: slot.key, rule, source, value: old, reason });
    }
    this.assign(slot, value, origin);
    [slot.isSet, slot.problem] = [true, undefined];
  }

  private isProtected({ key, facts }: Slot, { rule, source }: Origin, value: string): boolean {
    const by = facts.protectedBy;
    if (by === undefined) return false;
    this.state.note({ key, rule, outcome: "protected", by });
    this.state.onLoss?.({ key, rule, source, value, reason: `${by} protects the tag` });
    return true;
  }

  offer(slot: Slot, value: string, origin: Origin): boolean {
    if (!isOpen(slot)) {
      const { rule, source } = origin;
      const by = slot.facts.protectedBy;
      const reason = by === undefined ? slot.problem : `${by} protects the tag`;
      this.state.onLoss?.({ key: slot.key, rule, source, value, reason });
      return false;
    }
    this.assign(slot, value, origin);
    slot.isSet = true;
    return true;
  }

  private assign(slot: Slot, value: string, origin: Origin): void {
    if (!this.before.has(slot)) this.before.set(slot, { value: slot.value, origin: slot.origin });
    slot.value = value;
    slot.origin = origin;
  }
}

/** Whether the change has opened the tag to rules, or given them something new to read. */
function mattersToNextPass(slot: Slot, before: string | undefined): boolean {
  if (!countsAsSet(slot, slot.value)) return countsAsSet(slot, before);
  return slot.facts.copiers.length > 0 || slot.facts.dependents.length > 0;
}

function lastTurnFirst(a: Match, b: Match): number {
  return b.reader.order - a.reader.order || compareText(b.source.key, a.source.key);
}
