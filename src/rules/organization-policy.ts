import { allowedSpelling, policyTagFor } from "../mapping/compliance";
import type { OrganizationPolicy, PolicyTag } from "../mapping/organization-policy";
import { quotePattern } from "../mapping/pattern";
import { tagOfFact } from "../mapping/table";
import type { Mapping, SanityRule } from "../mapping/types";
import { cached } from "./matcher";
import type { Speller, Spelling } from "./sanity";

export const POLICY_RULE = "organization_policy";

export function policyKey(policy: OrganizationPolicy | undefined, key: string): string {
  const tag = policy && policyTagFor(policy, key);
  return tag && !tag.anyCase ? tag.key : key;
}

/** The mapping as if it had been written in the policy's spelling, so that the two never fight. */
export function inPolicySpelling(mapping: Mapping, policy: OrganizationPolicy): Mapping {
  const key = (name: string): string => policyKey(policy, name);
  const named = <T extends { readonly name: string }>(it: T): T => ({ ...it, name: key(it.name) });
  const value = (name: string, text: string): string => {
    const tag = policyTagFor(policy, name);
    return (tag && allowedSpelling(tag, text)) ?? text;
  };
  const sanity = ({ tag_name: name, remap, otherwise, ...rule }: SanityRule): SanityRule => ({
    ...rule,
    tag_name: key(name),
    remap: remap.map((entry) => {
      const mended = value(name, entry.value);
      if (mended === entry.value) return entry;
      return { value: mended, patterns: [quotePattern(entry.value), ...entry.patterns] };
    }),
    otherwise: otherwise === undefined ? undefined : value(name, otherwise),
  });
  const { creator } = mapping;
  return {
    ...mapping,
    copy_tags: mapping.copy_tags.map((rule) => ({ ...rule, destination: key(rule.destination) })),
    tags: mapping.tags.map((rule) => {
      return { ...rule, source: named(rule.source), destination: rule.destination.map(named) };
    }),
    keys: mapping.keys.map((rule) => ({ ...rule, destination: rule.destination.map(named) })),
    inherit: mapping.inherit.map(named),
    creator: creator && { ...creator, tag: key(creator.tag) },
    lookup: mapping.lookup?.map((rule) => ({
      ...rule,
      by: rule.by.map((it) => {
        const name = tagOfFact(it.fact);
        return name === undefined ? it : { ...it, fact: `tag:${key(name)}` };
      }),
      fill: rule.fill.map(named),
    })),
    defaults: mapping.defaults.map((it) => ({
      name: key(it.name),
      value: value(it.name, it.value),
    })),
    sanity: mapping.sanity.map(sanity),
  };
}

/**
 * The tag's `sanity` entries, each of which also mends case and spaces as the policy wants, and a
 * last one that does only that. The entries are in the policy's spelling, so results stay fixed.
 */
export function withMending(spellers: readonly Speller[], tag: PolicyTag): Speller[] {
  const plain: Speller = { id: POLICY_RULE, spell: (value) => ({ value, known: true }) };
  return [...spellers, plain].map((speller) => ({
    ...speller,
    spell: cached((value): Spelling => {
      const mended = value === "" ? value : (allowedSpelling(tag, value) ?? value);
      const direct = speller.spell(value);
      if (mended === value) return direct;
      const isRemapped = direct.value !== value && !direct.byOtherwise;
      const spelling = isRemapped ? direct : speller.spell(mended);
      return spelling.value === mended ? { ...spelling, rule: POLICY_RULE } : spelling;
    }),
  }));
}
