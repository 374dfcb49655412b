import type { Limited } from "../mapping/overlap";
import type { Mapping } from "../mapping/sections";
import { isWithin } from "../ous";
import type { Sources } from "./types";

/** The mapping for one account: a rule for an OU that holds the account has no such limit there. */
export function forMembership(mapping: Mapping, { membership }: Sources): Mapping {
  if (!membership) return mapping;
  const lifted = (entry: Limited | undefined): Limited | undefined =>
    entry?.ous?.some((ou) => isWithin(membership, ou)) ? { ...entry, ous: undefined } : entry;
  const sections = Object.entries(mapping).map(([name, section]) => [
    name,
    Array.isArray(section) ? section.map(lifted) : lifted(section as Limited | undefined),
  ]);
  return Object.fromEntries(sections) as Mapping;
}
