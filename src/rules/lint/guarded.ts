import {
  allowedSpelling,
  isEnforcedOn,
  isRequiredOn,
  policyTagFor,
} from "../../mapping/compliance";
import type { OrganizationPolicy } from "../../mapping/organization-policy";
import { quoted } from "../../mapping/problems";
import type { Mapping } from "../../mapping/types";
import { distinct, someOf } from "../../words";
import { describeOwner, spellsOut } from "../guards";
import { POLICY_RULE, policyKey } from "../organization-policy";
import { claimsOn, OWNED_KEYS, ownerOf } from "../owned-keys";
import { compileProgram, numbered, type Program } from "../program";
import type { Finding, LintOptions } from "./finding";
import { kindsOf, speltFor, type Written, writtenBy } from "./written";

const MAX_NAMED = 3;

/** Rules that meet `protect`, the keys of other software, or the organization's policy. */
export function guardedKeys(mapping: Mapping, program: Program, options: LintOptions): Finding[] {
  const written = writtenBy(mapping);
  return [
    ...written.flatMap((tag) => writesGuarded(program, tag)),
    ...takesGuarded(mapping, program),
    ...(options.policy ? againstPolicy(mapping, written, options.policy, options) : []),
  ];
}

function writesGuarded(program: Program, { path, key, value = "" }: Written): Finding[] {
  const { protectedBy } = program.factsOf(key);
  if (protectedBy !== undefined) {
    const message = `has no effect: ${protectedBy} keeps ${quoted(key)} from being written.`;
    return [{ level: "warning", path, message }];
  }
  const owner = ownerOf(key, new Map([[key, value]]));
  if (owner) {
    const copy = path.startsWith("inherit") ? " A copy marks the child as its own, too." : "";
    const message = `${quoted(key)} ${describeOwner(owner)}.${copy} The rule spells it out, so it is obeyed.`;
    return [{ level: "warning", path, message, ofOwnedKey: true }];
  }
  const sharers = distinct(claimsOn(key).map((claim) => claim.owner.name));
  if (path !== "creator.tag" || sharers.length === 0) return [];
  const message = `${someOf(sharers, MAX_NAMED)} can set ${quoted(key)} too, with another meaning.`;
  return [{ level: "notice", path, message }];
}

function takesGuarded(mapping: Mapping, program: Program): Finding[] {
  const patterns = [
    ...numbered("copy_tags", mapping.copy_tags)
      .filter(({ move }) => move)
      .flatMap(({ id, sources }) => sources.map((pattern) => ({ id, pattern }))),
    ...numbered("remove", mapping.remove),
  ];
  // A glob of the table stands for its shortest key. A pattern may itself be such a key.
  const samples = OWNED_KEYS.flatMap(({ keys = [] }) => keys.map((key) => key.replace("*", "")));
  const literals = patterns.flatMap(({ pattern }) =>
    pattern.replace(/\\(\W)/g, "$1").split(/[|()^$]+(?:\?:)?/),
  );
  const keys = patterns.length === 0 ? [] : distinct([...samples, ...literals]);
  const reached = keys.flatMap((key) => {
    const owner = ownerOf(key);
    if (!owner || /[*+?[]/.test(key)) return [];
    const { removers, copiers, kept } = program.factsOf(key);
    const rules = kept ? [] : [...removers, ...copiers.filter(({ copy }) => copy?.move)];
    return rules.map(({ id, pattern }) => ({ id, key, owner, isExact: spellsOut(pattern, key) }));
  });
  return distinct(reached.map(({ id }) => id)).flatMap((path): Finding[] => {
    const own = reached.filter(({ id }) => id === path);
    const owners = distinct(own.filter((it) => !it.isExact).map(({ owner }) => owner.name));
    const kept = `it can match keys of ${someOf(owners, MAX_NAMED)}. They are kept, unless a rule spells them out.`;
    return [
      ...own
        .filter(({ isExact }) => isExact)
        .map(({ key, owner }): Finding => {
          const message = `${quoted(key)} ${describeOwner(owner)}. The rule spells it out, so it is removed.`;
          return { level: "warning", path, message, ofOwnedKey: true };
        }),
      ...(owners.length > 0 ? [{ level: "notice" as const, path, message: kept }] : []),
    ];
  });
}

function againstPolicy(
  mapping: Mapping,
  written: readonly Written[],
  policy: OrganizationPolicy,
  options: LintOptions,
): Finding[] {
  const isApplied = mapping.organization_policy !== undefined;
  const program = compileProgram(mapping, isApplied ? { policy } : {});
  const cure = isApplied ? "so it is written that way" : `which ${POLICY_RULE} would apply`;
  const wrong = written.flatMap((tag): Finding[] => {
    const entry = policyTagFor(policy, tag.key);
    if (!entry) return [];
    const { path } = tag;
    const key = policyKey(policy, tag.key);
    const enforced = kindsOf(tag, options).filter((kind) =>
      isEnforcedOn(entry, options.resourceTypeOf?.(kind)),
    );
    const level = enforced.length > 0 ? "error" : "warning";
    const fate =
      enforced.length > 0
        ? `AWS refuses it on ${someOf(enforced, MAX_NAMED)}`
        : "It would be noncompliant";
    const findings: Finding[] = [];
    if (key !== tag.key) {
      const message = `the tag policy spells ${quoted(tag.key)} as ${quoted(key)}, ${cure}.`;
      findings.push({ level: isApplied ? "notice" : level, path, message });
    }
    const value = speltFor(
      program,
      { ...tag, key: isApplied ? key : tag.key },
      tag.kinds?.[0] ?? "",
    );
    const allowed = value === undefined ? undefined : allowedSpelling(entry, value);
    if (value !== undefined && allowed !== value) {
      const values = someOf(
        (allowed === undefined ? (entry.values ?? []) : [allowed]).map(quoted),
        5,
      );
      const message = `the tag policy does not allow ${quoted(key)} = ${quoted(value)}. ${fate}. It allows ${values || "no value"}.`;
      findings.push({ level, path, message });
    }
    return findings;
  });
  const filled = new Set(Array.from(program.destinations, (key) => policyTagFor(policy, key)));
  const unfilled = policy.tags.flatMap((entry): Finding[] => {
    const kinds = options.kinds.filter((it) => isRequiredOn(entry, options.resourceTypeOf?.(it)));
    if (filled.has(entry) || kinds.length === 0) return [];
    const message = `the tag policy requires ${quoted(entry.key)} on ${someOf(kinds, MAX_NAMED)}, and no rule fills it.`;
    return [{ level: "warning", path: POLICY_RULE, message }];
  });
  return [...wrong, ...unfilled];
}
