import type * as z from "zod";
import { type Limited, limitsOf } from "../overlap";
import { distinct } from "../../words";
import type { Data } from "../fields";
import { assign } from "./assign";
import { creator } from "./creator";
import {
  defaults,
  organizationPolicy,
  placeholders,
  protect,
  remove,
  sanity,
} from "./fixed-stages";
import { iac } from "./iac";
import { inherit } from "./inherit";
import { lookup } from "./lookup";
import { MEMBERSHIP, MEMBERSHIP_TAGS } from "./membership";
import { examples, exclude, settings } from "./not-rules";
import { copyTags, keys, tags } from "./patterns";
import type { Behaviour, Fetch, Section, UsedRow } from "./section";
import type { SavedSources, Sources } from "./sources";

/** In the order of a pass. */
// prettier-ignore
export const SECTIONS = {
  settings, placeholders, copy_tags: copyTags, tags, keys, inherit, creator, lookup, assign,
  defaults, sanity, remove, protect, organization_policy: organizationPolicy, exclude, iac, examples,
};

type SectionName = keyof typeof SECTIONS;
export type MappingSchema = z.ZodObject<{
  [Name in SectionName]: ReturnType<(typeof SECTIONS)[Name]["schema"]>;
}>;

/**
 * A validated mapping, in its one canonical spelling. It is valid input too.
 *
 * Pulumi reorders an object's keys and hides some, so tag names and values are never keys here.
 * The optional sections are absent when unused, so that they do not alter a mapping's digest. File
 * names are absolute, or start at the working folder of the process.
 */
export type Mapping = Data<MappingSchema>;

interface RuleOptions extends Limited {
  readonly insist?: boolean;
  readonly overwrite?: boolean;
}

type Filled = "id" | "writes" | "reads" | "fetches" | "matches";

/** A rule of any section. */
export interface Rule
  extends RuleOptions, Omit<Behaviour, Filled>, Required<Pick<Behaviour, Filled>> {
  readonly section: SectionName;
  readonly path: string;
}

function sectionsIn(mapping: Mapping): [SectionName, Section<z.ZodType, unknown>, unknown][] {
  return (Object.keys(SECTIONS) as SectionName[])
    .filter((name) => mapping[name] !== undefined)
    .map((name) => [name, SECTIONS[name], mapping[name]]);
}

/** Every rule, in the order of a pass. */
export function rulesOf(mapping: Mapping, sources: Sources = {}): Rule[] {
  return sectionsIn(mapping).flatMap(([name, section, value]) => {
    const entries = [value].flat() as RuleOptions[];
    return entries.flatMap((entry, index): Rule[] => {
      const path = Array.isArray(value) ? `${name}[${String(index)}]` : name;
      const behaviour = section.rule?.(entry, { path, index, entries, sources });
      if (!behaviour) return [];
      const { id = path, writes = [], reads = [], fetches = [], matches = [] } = behaviour;
      const options = { ...limitsOf(entry), insist: entry.insist, overwrite: entry.overwrite };
      return [
        { ...behaviour, ...options, section: name, path, id, writes, reads, fetches, matches },
      ];
    });
  });
}

/** Any change can take a resource out of a backup, so every mapping needs these. */
const BACKUP_SELECTIONS: Fetch = {
  actions: [
    ...["backup:ListBackupPlans", "backup:ListBackupSelections", "backup:GetBackupSelection"],
    ...["dlm:GetLifecyclePolicies", "dlm:GetLifecyclePolicy"],
  ],
};

/** What a run fetches from AWS for this mapping, besides the resources and their parents. */
export function fetchesOf(mapping: Mapping): Set<Fetch> {
  const fetches = new Set([
    ...rulesOf(mapping).flatMap((rule) => rule.fetches),
    ...sectionsIn(mapping).flatMap(([, section, value]) => section.fetches?.(value) ?? []),
  ]);
  return ousIn(mapping).length > 0 ? fetches.add(MEMBERSHIP) : fetches;
}

/** The OUs that the mapping's rules and exclusions name, each once. */
export function ousIn(mapping: Mapping): string[] {
  return distinct([...rulesOf(mapping), ...mapping.exclude].flatMap(({ ous = [] }) => ous));
}

/** `undefined` if the mapping does not depend on the account's place in its organization. */
export function membershipNeedsOf(mapping: Mapping): { ous: string[]; tags: boolean } | undefined {
  const fetches = fetchesOf(mapping);
  if (!fetches.has(MEMBERSHIP)) return undefined;
  return { ous: ousIn(mapping), tags: fetches.has(MEMBERSHIP_TAGS) };
}

/** The IAM actions of all that a plan with this mapping reads, besides resources and parents. */
export function actionsOf(mapping: Mapping): string[] {
  return [BACKUP_SELECTIONS, ...fetchesOf(mapping)].flatMap(({ actions }) => actions);
}

export function saveSources(
  mapping: Mapping,
  sources: Sources,
  used: readonly UsedRow[],
): SavedSources {
  return sectionsIn(mapping).reduce<SavedSources>(
    (saved, [, section, value]) => ({ ...saved, ...section.save?.(value, sources, used) }),
    {},
  );
}

export function restoreSources(mapping: Mapping, saved: SavedSources = {}): Sources {
  return sectionsIn(mapping).reduce<Sources>(
    (sources, [, section, value]) => ({ ...sources, ...section.restore?.(value, saved) }),
    {},
  );
}
