import { ignoredSanity, isCovered, limitsOf } from "../../mapping/overlap";
import { quoted } from "../../mapping/problems";
import { rulesOf } from "../../mapping/sections";
import type { Destination, Limited, Mapping } from "../../mapping/types";
import { numbered } from "../program";
import { coverFinder } from "./covering";
import type { Finding } from "./finding";

/** A pattern that competes to fill one tag. */
interface Candidate extends Limited {
  readonly path: string;
  /** What to call it when it beats another. */
  readonly name: string;
  readonly pattern: string;
  /** Only candidates in the same contest can beat each other. */
  readonly contest: string;
  /** Whether it is sure to win if it matches, and useless if it loses. */
  readonly blocks: boolean;
  readonly canLose: boolean;
}

/** Rules, or parts of them, that can never have an effect. */
export function deadRules(mapping: Mapping): Finding[] {
  return [
    ...ignoredSanity(mapping),
    ...shadowed([
      ...copyCandidates(mapping),
      ...fillCandidates(mapping),
      ...remapCandidates(mapping),
    ]),
    ...selfReferring(mapping),
    ...idle(mapping),
  ].map((finding) => ({ level: "warning", ...finding }));
}

type Dead = Omit<Finding, "level">;

function shadowed(candidates: readonly Candidate[]): Dead[] {
  const contests = new Map<string, (Candidate & { readonly turn: number })[]>();
  candidates.forEach((candidate, turn) => {
    const rivals = contests.get(candidate.contest) ?? [];
    rivals.push({ ...candidate, turn });
    contests.set(candidate.contest, rivals);
  });
  return [...contests.values()].flatMap((rivals) => {
    const coversOf = coverFinder(rivals.filter(({ blocks }) => blocks));
    return rivals.flatMap((candidate) => {
      const earlier = coversOf(candidate.pattern).filter(({ turn }) => turn < candidate.turn);
      const winner = earlier.find((other) => isCovered(candidate, [other])) ?? earlier[0];
      if (!candidate.canLose || !winner || !isCovered(candidate, earlier)) return [];
      const message =
        `can never win: ${winner.name} comes first, and its pattern ${quoted(winner.pattern)} ` +
        `matches all that ${quoted(candidate.pattern)} does. Move this one up, or remove it.`;
      return [{ path: candidate.path, message }];
    });
  });
}

function copyCandidates(mapping: Mapping): Candidate[] {
  return numbered("copy_tags", mapping.copy_tags).flatMap((rule) =>
    rule.sources.map((pattern, index) => {
      const path = `${rule.id}.sources[${String(index)}]`;
      const contest = JSON.stringify(["copy_tags", rule.destination]);
      // A rule that loses still moves its source once the values agree.
      const canLose = rule.move !== true;
      return { path, name: path, pattern, contest, ...limitsOf(rule), blocks: true, canLose };
    }),
  );
}

function fillCandidates(mapping: Mapping): Candidate[] {
  const candidates = (
    rule: Limited & { readonly id: string; readonly destination: readonly Destination[] },
    pattern: string,
    reads: readonly unknown[],
  ): Candidate[] =>
    rule.destination.map(({ name, template }, index) => ({
      path: `${rule.id}.destination[${String(index)}]`,
      name: rule.id,
      pattern,
      contest: JSON.stringify([...reads, name]),
      ...limitsOf(rule),
      // A template that comes out empty lets the next rule try.
      blocks: template === undefined,
      canLose: true,
    }));
  // Once a rule may have filled a source, the rules after it can see what earlier ones could not.
  const lastFiller = new Map<string, string>();
  return [
    ...numbered("tags", mapping.tags).flatMap((rule) => {
      const { name, value } = rule.source;
      const found = candidates(rule, value, ["tags", name, lastFiller.get(name)]);
      for (const destination of rule.destination) lastFiller.set(destination.name, rule.id);
      return found;
    }),
    ...numbered("keys", mapping.keys).flatMap((rule) => candidates(rule, rule.pattern, ["keys"])),
  ];
}

/** Patterns of one canonical value may overlap: whichever wins, the result is the same. */
function remapCandidates(mapping: Mapping): Candidate[] {
  return numbered("sanity", mapping.sanity).flatMap(({ id, remap }) => {
    const entries = remap.flatMap(({ value, patterns }, entry) =>
      patterns.map((pattern, index) => ({
        path: `${id}.remap[${String(entry)}].patterns[${String(index)}]`,
        name: `the value ${quoted(value)}`,
        pattern,
        contest: id,
        blocks: true,
      })),
    );
    const coversOf = coverFinder(entries);
    return entries.map((candidate) => ({
      ...candidate,
      canLose: coversOf(candidate.pattern)[0]?.name !== candidate.name,
    }));
  });
}

function selfReferring(mapping: Mapping): Dead[] {
  return numbered("tags", mapping.tags).flatMap(({ id, source, destination }) =>
    destination.flatMap(({ name }, index) => {
      if (name !== source.name) return [];
      const message =
        `can never win: the rule reads ${quoted(name)}, so that tag is set already. ` +
        "To change a value, use sanity.";
      return [{ path: `${id}.destination[${String(index)}]`, message }];
    }),
  );
}

function idle(mapping: Mapping): Dead[] {
  const wholly = mapping.exclude.filter(({ id, tag }) => id === undefined && !tag);
  const where = (rules: readonly { readonly id: string }[], why: string): Dead[] =>
    rules.map(({ id }) => ({ path: id, message: `can never apply: ${why}.` }));
  return [
    ...where(
      rulesOf(mapping).filter((rule) => rule.id === rule.path && isCovered(rule, wholly)),
      "exclude covers all its kinds",
    ),
    ...where(
      numbered("copy_tags", mapping.copy_tags).filter(({ sources }) => sources.length === 0),
      "it has no sources",
    ),
    ...where(
      [...numbered("tags", mapping.tags), ...numbered("keys", mapping.keys)].filter(
        ({ destination }) => destination.length === 0,
      ),
      "it has no destination",
    ),
    ...where(
      numbered("remove", mapping.remove).filter(({ pattern }) => /^aws:[^|]*$/i.test(pattern)),
      "tags that start with aws: are reserved, and never removed",
    ),
  ];
}
