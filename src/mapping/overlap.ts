import { matchesGlob } from "../tags";
import { quoted } from "./problems";

/** Where a rule or an exclusion applies. A field that is not given means all. */
export interface Limited {
  /** Kinds, or globs for them. */
  readonly kinds?: readonly string[];
  readonly accounts?: readonly string[];
  readonly regions?: readonly string[];
  /** Organizational units, each as an id or as names from the root. */
  readonly ous?: readonly string[];
}

/** Where a resource is. An account, region or OU that is not given is one that no rule names. */
export interface Where {
  readonly kind: string;
  readonly account?: string;
  readonly region?: string;
  /** For a resource that is only described: every name of each OU above it. */
  readonly ous?: readonly string[];
}

export function appliesTo({ kinds, accounts, regions, ous }: Limited, where: Where): boolean {
  return (
    (!kinds || kinds.some((glob) => matchesGlob(glob, where.kind))) &&
    (!accounts || accounts.includes(where.account ?? "")) &&
    (!regions || regions.includes(where.region ?? "")) &&
    (!ous || ous.some((ou) => where.ous?.includes(ou)))
  );
}

export function limitsOf({ kinds, accounts, regions, ous }: Limited): Limited {
  return { kinds, accounts, regions, ous };
}

/** An OU and those above it: `Workloads/Prod` gives `Workloads` and `Workloads/Prod`. */
export function ouPaths(ou: string | undefined): string[] {
  const names = ou?.split("/") ?? [];
  return names.map((_, depth) => names.slice(0, depth + 1).join("/"));
}

/** Whether, wherever `rule` applies, one of the others applies too. */
export function isCovered(rule: Limited, others: readonly Limited[]): boolean {
  // Taken as a name, a glob fits only the globs that cover it.
  const { kinds = ["*"], accounts = [undefined], regions = [undefined], ous = [undefined] } = rule;
  return kinds.every((kind) =>
    accounts.every((account) =>
      regions.every((region) =>
        ous.every((ou) =>
          others.some((it) => appliesTo(it, { kind, account, region, ous: ouPaths(ou) })),
        ),
      ),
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
