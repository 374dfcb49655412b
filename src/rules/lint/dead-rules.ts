import { ignoredSanity, isCovered, limitsOf } from "../../mapping/overlap";
import { quoted } from "../../mapping/problems";
import type { Destination, Limited, Mapping } from "../../mapping/types";
import { numbered, rulesOf } from "../program";
import { coverFinder } from "./covering";
import type { Finding } from "./finding";

/** A pattern's claim on one tag. */
interface Claim extends Limited {
  readonly path: string;
  /** What to call it when it beats another. */
  readonly name: string;
  readonly pattern: string;
  /** Only claims in the same contest can beat each other. */
  readonly contest: string;
  /** Whether it is sure to win if it matches, and useless if it loses. */
  readonly blocks: boolean;
  readonly canLose: boolean;
}

/** Rules, or parts of them, that can never have an effect. */
export function deadRules(mapping: Mapping): Finding[] {
  return [
    ...ignoredSanity(mapping),
    ...shadowed([...copyClaims(mapping), ...fillClaims(mapping), ...remapClaims(mapping)]),
    ...selfReferring(mapping),
    ...idle(mapping),
  ].map((finding) => ({ level: "warning", ...finding }));
}

type Dead = Omit<Finding, "level">;

function shadowed(claims: readonly Claim[]): Dead[] {
  const contests = new Map<string, (Claim & { readonly turn: number })[]>();
  claims.forEach((claim, turn) => {
    const rivals = contests.get(claim.contest) ?? [];
    rivals.push({ ...claim, turn });
    contests.set(claim.contest, rivals);
  });
  return [...contests.values()].flatMap((rivals) => {
    const coversOf = coverFinder(rivals.filter(({ blocks }) => blocks));
    return rivals.flatMap((claim) => {
      const earlier = coversOf(claim.pattern).filter(({ turn }) => turn < claim.turn);
      const winner = earlier.find((other) => isCovered(claim, [other])) ?? earlier[0];
      if (!claim.canLose || !winner || !isCovered(claim, earlier)) return [];
      const message =
        `can never win: ${winner.name} comes first, and its pattern ${quoted(winner.pattern)} ` +
        `matches all that ${quoted(claim.pattern)} does. Move this one up, or remove it.`;
      return [{ path: claim.path, message }];
    });
  });
}

function copyClaims(mapping: Mapping): Claim[] {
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

function fillClaims(mapping: Mapping): Claim[] {
  const claims = (
    rule: Limited & { readonly id: string; readonly destination: readonly Destination[] },
    pattern: string,
    reads: readonly unknown[],
  ): Claim[] =>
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
      const found = claims(rule, value, ["tags", name, lastFiller.get(name)]);
      for (const destination of rule.destination) lastFiller.set(destination.name, rule.id);
      return found;
    }),
    ...numbered("keys", mapping.keys).flatMap((rule) => claims(rule, rule.pattern, ["keys"])),
  ];
}

/** Patterns of one canonical value may overlap: whichever wins, the result is the same. */
function remapClaims(mapping: Mapping): Claim[] {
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
    return entries.map((claim) => ({
      ...claim,
      canLose: coversOf(claim.pattern)[0]?.name !== claim.name,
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
      rulesOf(mapping).filter((rule) => isCovered(rule, wholly)),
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
