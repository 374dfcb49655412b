import { posix } from "node:path";
import { remembered } from "../../lists";
import { compareText } from "../../tags";
import { distinct, someOf } from "../../words";
import { costError, DATA_EXTENSION } from "./files";
import { addPart, rowsIn, type Tally } from "./tally";

/** As AWS numbers the parts of a delivery. It is neither a date nor a browser's `bill (1)`. */
const PART_NUMBER = /^(.*\D[-_]|.*\p{L})(0\d{4}|[1-9]\d{0,2})$/u;
const FILES_NAMED = 3;

/**
 * Adds up files that hold different rows. Of files that repeat each other it keeps the one that
 * holds all the rest, and refuses them if none does.
 */
export class LatestDeliveries {
  /** Both are by month and currency. */
  private readonly kept = new Map<string, Tally[]>();
  private readonly inFolder = new Map<string, Tally[]>();
  private readonly leftOut = new Map<string, string[]>();

  constructor(private readonly location: string) {}

  addFile(file: Tally): void {
    const wholes = remembered(this.inFolder, `${file.month} ${file.currency}`, () => []);
    const whole = wholes.find((it) => it.format === file.format && !overlap(it, file));
    if (whole) addPart(whole, file);
    else wholes.push(file);
  }

  endFolder(): void {
    for (const [key, wholes] of this.inFolder) {
      for (const whole of wholes) this.kept.set(key, this.choose(this.kept.get(key) ?? [], whole));
    }
    this.inFolder.clear();
  }

  tallies(): Tally[] {
    return [...this.kept.values()].flat();
  }

  warnings(): string[] {
    return [...this.leftOut].map(
      ([month, paths]) =>
        `Several files hold the same costs${month && ` of ${month}`}, so only the latest delivery is counted. Left out: ${someOf(paths, FILES_NAMED)}`,
    );
  }

  private choose(kept: readonly Tally[], offered: Tally): Tally[] {
    const rivals = kept.filter((it) => overlap(it, offered));
    if (rivals.length === 0) return [...kept, offered];
    const leaveOut = (tallies: readonly Tally[]): void => {
      const paths = remembered(this.leftOut, offered.month, () => []);
      for (const tally of tallies) paths.push(...tally.paths);
    };
    const holdsAll = rivals.every((it) => holds(offered, it));
    if (rivals.some((it) => holds(it, offered) && (!holdsAll || isLater(it, offered)))) {
      leaveOut([offered]);
      return [...kept];
    }
    if (holdsAll) {
      leaveOut(rivals);
      return [...kept.filter((it) => !rivals.includes(it)), offered];
    }
    const [some, others] = [rivals, [offered]].map((tallies) =>
      someOf(
        tallies.flatMap(({ paths }) => paths),
        FILES_NAMED,
      ),
    );
    throw costError(
      this.location,
      `${String(some)} and ${String(others)} hold some of the same costs, and neither holds them all, so they cannot be added up. Keep one whole delivery of each month, or name one file.`,
    );
  }
}

function overlap(a: Tally, b: Tally): boolean {
  const pairs = [...b.accounts].flatMap(([id, one]) => {
    const other = a.accounts.get(id);
    return other ? { one, other } : [];
  });
  if (pairs.length === 0) return false;
  if (a.format !== b.format) {
    const isBefore = (first: { to: number }, second: { from: number }): boolean =>
      Number.isFinite(first.to) && Number.isFinite(second.from) && first.to <= second.from;
    return pairs.some(({ one, other }) => !isBefore(one, other) && !isBefore(other, one));
  }
  const [small, large] = rowsIn(a) < rowsIn(b) ? [a, b] : [b, a];
  const { rows, sameUsage, sameCost, isExact } = small.sample.foundIn(large.sample);
  if (areNumberedParts([...a.paths, ...b.paths])) {
    return sameCost > rows / 2 && (isExact || rows >= 10);
  }
  // About 3% of the rows of one real file look alike, so a few in common prove nothing.
  const exceeds = (count: number, share: number): boolean =>
    count > rows * share && (isExact || count >= 20 || count > rows / 2);
  return exceeds(sameUsage, 0.1) || exceeds(sameCost, 0.02);
}

function areNumberedParts(paths: readonly string[]): boolean {
  const names = paths.map((path) => posix.basename(path).replace(DATA_EXTENSION, ""));
  const [stem, ...others] = distinct(names.map((name) => PART_NUMBER.exec(name)?.[1] ?? ""));
  return stem !== "" && others.length === 0 && distinct(names).length === names.length;
}

/** Whether nothing is lost by counting `whole` in place of `part`. AWS revises a few rows. */
function holds(whole: Tally, part: Tally): boolean {
  const hasItsDays = [...part.accounts].every(([id, { from, lastUsage }]) => {
    const account = whole.accounts.get(id);
    return account && account.from <= from && account.lastUsage >= lastUsage;
  });
  if (!hasItsDays || whole.format !== part.format) return hasItsDays;
  const { rows, found } = part.sample.foundIn(whole.sample);
  return found >= rows * 0.9;
}

/** The rows decide before the files' times do, which a copy may have changed. */
function isLater(a: Tally, b: Tally): boolean {
  return (rowsIn(a) - rowsIn(b) || compareText(a.order, b.order)) >= 0;
}
