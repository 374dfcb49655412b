import { matchesGlob } from "../tags";
import { quoted } from "./problems";

/** Where a rule or an exclusion applies. A field that is not given means all. */
export interface Limited {
  /** Kinds, or globs for them. */
  readonly kinds?: readonly string[];
  readonly accounts?: readonly string[];
  readonly regions?: readonly string[];
}

/** Where a resource is. An account or region that is not given is one that no rule names. */
export interface Where {
  readonly kind: string;
  readonly account?: string;
  readonly region?: string;
}

export function appliesTo({ kinds, accounts, regions }: Limited, where: Where): boolean {
  return (
    (!kinds || kinds.some((glob) => matchesGlob(glob, where.kind))) &&
    (!accounts || accounts.includes(where.account ?? "")) &&
    (!regions || regions.includes(where.region ?? ""))
  );
}

export function limitsOf({ kinds, accounts, regions }: Limited): Limited {
  return { kinds, accounts, regions };
}

/** Whether, wherever `rule` applies, one of the others applies too. */
export function isCovered(rule: Limited, others: readonly Limited[]): boolean {
  // Taken as a name, a glob fits only the globs that cover it.
  const { kinds = ["*"], accounts = [undefined], regions = [undefined] } = rule;
  return kinds.every((kind) =>
    accounts.every((account) =>
      regions.every((region) => others.some((it) => appliesTo(it, { kind, account, region }))),
    ),
  );
}

/** The `sanity` entries that never count, because an earlier one has the same tag. */
export function ignoredSanity(mapping: {
  readonly sanity: readonly (Limited & { readonly tag_name: string })[];
}): { path: string; message: string }[] {
  const earlierByTag = new Map<string, Limited[]>();
  return mapping.sanity.flatMap((entry, index) => {
    const earlier = earlierByTag.get(entry.tag_name) ?? [];
    if (!isCovered(entry, earlier)) {
      earlierByTag.set(entry.tag_name, [...earlier, entry]);
      return [];
    }
    const message =
      `only the first entry for the tag ${quoted(entry.tag_name)} counts, ` +
      "so this one is ignored. Merge the two.";
    return [{ path: `sanity[${String(index)}]`, message }];
  });
}
