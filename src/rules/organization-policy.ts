import { allowedSpelling, policyTagFor } from "../mapping/compliance";
import type { OrganizationPolicy, PolicyTag } from "../mapping/organization-policy";
import { quotePattern } from "../mapping/pattern";
import { mapFields } from "../mapping/schema";
import { POLICY_RULE } from "../mapping/sections/fixed-stages";
import { tagOfFact } from "../mapping/table";
import type { Mapping, SanityRule } from "../mapping/types";
import { cached } from "./matcher";
import type { Speller, Spelling } from "./sanity";

export function policyKey(policy: OrganizationPolicy | undefined, key: string): string {
  const tag = policy && policyTagFor(policy, key);
  return tag && !tag.anyCase ? tag.key : key;
}

/** The mapping as if it had been written in the policy's spelling, so that the two never fight. */
export function inPolicySpelling(mapping: Mapping, policy: OrganizationPolicy): Mapping {
  const renamed = mapFields(mapping, (text, role) => {
    if (role === "tag name") return policyKey(policy, text);
    const name = role === "fact" ? tagOfFact(text) : undefined;
    return name === undefined ? text : `tag:${policyKey(policy, name)}`;
  });
  const value = (name: string, text: string): string => {
    const tag = policyTagFor(policy, name);
    return (tag && allowedSpelling(tag, text)) ?? text;
  };
  const sanity = ({ tag_name: name, remap, otherwise, ...rule }: SanityRule): SanityRule => ({
    ...rule,
    tag_name: name,
    remap: remap.map((entry) => {
      const corrected = value(name, entry.value);
      if (corrected === entry.value) return entry;
      return { value: corrected, patterns: [quotePattern(entry.value), ...entry.patterns] };
    }),
    otherwise: otherwise === undefined ? undefined : value(name, otherwise),
  });
  const defaults = renamed.defaults.map((it) => ({ ...it, value: value(it.name, it.value) }));
  return { ...renamed, defaults, sanity: renamed.sanity.map(sanity) };
}

/**
 * The tag's `sanity` entries, each of which also corrects case and spaces as the policy wants, and a
 * last one that does only that. The entries are in the policy's spelling, so results stay fixed.
 */
export function withPolicySpelling(spellers: readonly Speller[], tag: PolicyTag): Speller[] {
  const plain: Speller = { id: POLICY_RULE, spell: (value) => ({ value, known: true }) };
  return [...spellers, plain].map((speller) => ({
    ...speller,
    spell: cached((value): Spelling => {
      const corrected = value === "" ? value : (allowedSpelling(tag, value) ?? value);
      const direct = speller.spell(value);
      if (corrected === value) return direct;
      const isRemapped = direct.value !== value && !direct.byOtherwise;
      const spelling = isRemapped ? direct : speller.spell(corrected);
      return spelling.value === corrected ? { ...spelling, rule: POLICY_RULE } : spelling;
    }),
  }));
}
