import { RE2JS, RE2Set } from "re2js";
import { chunks } from "../lists";
import { compilePattern, hasTopLevelBar, skeletonOf } from "../mapping/pattern";

// An RE2Set reads a text once for all its patterns, with an automaton that it builds as it goes.
// That is fast only while the states are few. A pattern such as `.*prod.*` has to remember that it
// has seen "prod", so a hundred of them need a state for every combination of a hundred words.
// Two things keep the states few:
// - The outer `.*` are dropped, and the set searches for the rest. It then reports a match at once,
//   and has nothing to remember.
// - Patterns that must still remember, such as `.*apple.*tv`, go into small sets.

const SET_SIZE = 128;
const REMEMBERING_SET_SIZE = 6;
const ANCHORS = [RE2Set.ANCHOR_BOTH, RE2Set.ANCHOR_START, RE2Set.UNANCHORED];

interface Member {
  readonly index: number;
  readonly pattern: string;
  /** The pattern without its outer `.*`, which `anchor` makes up for. */
  readonly core: string;
  readonly anchor: number;
  readonly remembers: boolean;
}

interface Shard {
  readonly set: RE2Set;
  readonly members: readonly Member[];
}

/** Gives the indexes of the patterns that match the whole of a text, in ascending order. */
export function compilePatternSet(patterns: readonly string[]): (text: string) => number[] {
  const all = patterns.map(memberOf);
  const shards = ANCHORS.flatMap((anchor) => shardsOf(all, anchor));
  return (text) => {
    const indexes: number[] = [];
    for (const { set, members } of shards) {
      for (const position of set.match(text)) {
        const member = members[position];
        // A dropped `.*` would have stopped at a line break.
        if (member && (!text.includes("\n") || compilePattern(member.pattern).matches(text))) {
          indexes.push(member.index);
        }
      }
    }
    return indexes.length > 1 ? indexes.sort((a, b) => a - b) : indexes;
  };
}

function memberOf(pattern: string, index: number): Member {
  const tail = hasTopLevelBar(pattern) ? undefined : /\.\*\$?$/.exec(skeletonOf(pattern))?.[0];
  const head = pattern.slice(0, pattern.length - (tail?.length ?? 0));
  const wildcards = skeletonOf(head).match(/\.[*+]/g)?.length ?? 0;
  const member = { index, pattern, remembers: wildcards > 1 };
  if (tail === undefined) return { ...member, core: pattern, anchor: RE2Set.ANCHOR_BOTH };
  const core = head.replace(/^\^?\.\*(?=[\w/-]|\((?!\?)|\\b)/, "");
  return { ...member, core, anchor: core === head ? RE2Set.ANCHOR_START : RE2Set.UNANCHORED };
}

function shardsOf(all: readonly Member[], anchor: number): Shard[] {
  const anchored = all.filter((member) => member.anchor === anchor);
  const plain = anchored.filter(({ remembers }) => !remembers);
  const remembering = anchored.filter(({ remembers }) => remembers);
  return [...chunks(plain, SET_SIZE), ...chunks(remembering, REMEMBERING_SET_SIZE)].map(
    (members) => {
      const set = new RE2Set(anchor, RE2JS.CASE_INSENSITIVE);
      for (const { core } of members) set.add(core);
      return { set, members };
    },
  );
}
