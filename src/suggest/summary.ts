import { groupBy, remembered } from "../lists";
import type { OrganizationPlan } from "../plan/organization";
import type { Inventory, Unread } from "../scan/inventory";
import { compareText } from "../tags";
import { distinct } from "../words";
import { Census } from "./census";
import { chooseTags } from "./choose-tags";
import { EMPTY_MAPPING, Existing, isReserved } from "./existing";
import { sum } from "./spelling";
import type { Doubt, Group, Resource, Usage } from "./types";
import { groupValues } from "./values";

/** What was read in one account. */
export interface AccountResources extends Pick<
  Inventory,
  "accountId" | "kinds" | "regions" | "unread"
> {
  readonly resources: readonly Resource[];
}

/** Some resources: how many they are and, if costs were given, what they cost. */
export interface Amount {
  readonly resources: number;
  readonly cost?: number;
}

export interface KeySummary extends Amount {
  readonly key: string;
  readonly values: readonly (Amount & { readonly value: string })[];
}

export interface LookAlikes {
  /** The tag whose values they are, under its usual key. Absent if they are keys. */
  readonly key?: string;
  readonly spellings: readonly { readonly text: string; readonly resources: number }[];
  /** Set if only a person can tell whether they mean the same. */
  readonly question?: string;
}

/** The resources that have no tags but AWS's own, out of `total`. */
export interface Untagged extends Amount {
  readonly total: number;
}

/** What `tag-policy inventory` prints as JSON. Lists start with what costs most, or is most used. */
export interface InventorySummary extends Amount, Pick<Inventory, "kinds" | "regions"> {
  readonly accounts: readonly string[];
  readonly currency?: string;
  readonly keys: readonly KeySummary[];
  readonly lookAlikes: readonly LookAlikes[];
  readonly untagged: Untagged & {
    readonly byKind: readonly (Untagged & { readonly kind: string })[];
    readonly byAccount: readonly (Untagged & { readonly account: string })[];
  };
  readonly unread: readonly (Unread & { readonly account: string })[];
  /** The accounts of an organization that could not be read at all. */
  readonly unreached: OrganizationPlan["unreached"];
}

/** `currency` is that of the resources' costs. Without it, the summary has no costs. */
export function summariseInventory(
  accounts: readonly AccountResources[],
  currency?: string,
  unreached: InventorySummary["unreached"] = [],
): InventorySummary {
  const all = accounts.flatMap(({ resources }) => resources);
  const amountOf = (some: readonly Resource[]): Amount => ({
    resources: some.length,
    // Rounding hides the noise that sums of binary fractions leave.
    ...(currency !== undefined && { cost: Number(sum(some.map((it) => it.cost ?? 0)).toFixed(6)) }),
  });
  const untaggedOf = (some: readonly Resource[]): Untagged => ({
    ...amountOf(some.filter(({ tags }) => [...tags.keys()].every(isReserved))),
    total: some.length,
  });
  const holders = new Map<string, Resource[]>();
  for (const resource of all)
    for (const key of resource.tags.keys()) remembered(holders, key, () => []).push(resource);

  const keys = Array.from(holders, ([key, some]) => {
    const valueOf = ({ tags }: Resource): string => tags.get(key) ?? "";
    const values = groupBy(some, valueOf).map((same) => ({
      value: valueOf(same[0]),
      ...amountOf(same),
    }));
    return { key, ...amountOf(some), values: largestFirst(values, "value") };
  });
  const byKind = groupBy(all, ({ kind }) => kind).map((same) => ({
    kind: same[0].kind,
    ...untaggedOf(same),
  }));
  const byAccount = accounts.map((it) => ({ account: it.accountId, ...untaggedOf(it.resources) }));
  return {
    accounts: accounts.map(({ accountId }) => accountId).sort(compareText),
    kinds: distinct(accounts.flatMap(({ kinds }) => kinds)).sort(compareText),
    regions: distinct(accounts.flatMap(({ regions }) => regions)).sort(compareText),
    ...amountOf(all),
    ...(currency !== undefined && { currency }),
    keys: largestFirst(keys, "key"),
    lookAlikes: lookAlikesAmong(all),
    unreached,
    untagged: {
      ...untaggedOf(all),
      byKind: largestFirst(byKind, "kind"),
      byAccount: largestFirst(byAccount, "account"),
    },
    unread: accounts.flatMap(({ accountId: account, unread }) =>
      unread.map((it) => ({ account, ...it })),
    ),
  };
}

function largestFirst<Name extends string, Row extends Amount & Record<Name, string>>(
  rows: Row[],
  name: Name,
): Row[] {
  return rows.sort(
    (a, b) =>
      (b.cost ?? 0) - (a.cost ?? 0) || b.resources - a.resources || compareText(a[name], b[name]),
  );
}

/** The spellings that `suggest` would merge, and then those that it would ask about. */
function lookAlikesAmong(resources: readonly Resource[]): LookAlikes[] {
  const existing = new Existing(EMPTY_MAPPING);
  const census = new Census(existing.settle(resources, []));
  const { all, doubts } = chooseTags(census, { existing, askedFor: [] });
  const ofValues = all.flatMap((tag) => {
    const values = groupValues(census.valuesUnder(tag), tag.nature, new Set(), undefined);
    return lookAlikesIn(values.groups, values.doubts).map((it) => ({ key: tag.text, ...it }));
  });
  const stakeOf = ({ spellings }: LookAlikes): number =>
    sum(spellings.slice(1).map((it) => it.resources));
  return [...lookAlikesIn(all, doubts), ...ofValues].sort(
    (a, b) => Number("question" in a) - Number("question" in b) || stakeOf(b) - stakeOf(a),
  );
}

function lookAlikesIn(groups: readonly Group[], doubts: readonly Doubt[]): LookAlikes[] {
  const spellingsOf = (...usages: Usage[]): LookAlikes["spellings"] =>
    usages.map(({ text, count }) => ({ text, resources: count }));
  return [
    ...groups.flatMap((group) =>
      group.variants.length > 0 ? { spellings: spellingsOf(group, ...group.variants) } : [],
    ),
    ...doubts.flatMap(({ spelling, resembles, reason }) =>
      resembles ? { spellings: spellingsOf(resembles, spelling), question: reason } : [],
    ),
  ];
}
