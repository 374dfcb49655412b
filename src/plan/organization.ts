/** The plan of many accounts, and the one list of changes that front ends see in either kind of plan. */
import * as z from "zod";
import { groupBy } from "../lists";
import { parseMapping } from "../mapping";
import type { Data } from "../mapping/fields";
import { organization, shard } from "../options/organization";
import type { InAccount } from "../resources";
import { compareText } from "../tags";
import { distinct, plural, someOf } from "../words";
import { type Spend, spendSchema } from "./spend-types";
import { type Plan, planSchema } from "./types";

const account = z.object({ accountId: z.string(), name: z.string() });
const unreached = account.extend({ reason: z.string() });
export type Account = Data<typeof account>;
export type Unreached = Data<typeof unreached>;

export const organizationPlanSchema = z.object({
  formatVersion: z.literal(1),
  organizationId: z.string(),
  /** The account whose credentials listed the others. */
  callerAccountId: z.string(),
  /** The option that chose the accounts. An apply assumes its roles, and obeys its cap. */
  organization,
  shard: shard.optional(),
  guards: planSchema.shape.guards,
  accounts: z.array(account.extend({ plan: z.unknown() })),
  /** Nothing is known of these, so they are never counted as clean. */
  unreached: z.array(unreached),
  spend: spendSchema.optional(),
  notices: z.array(z.string()),
});

export interface OrganizationPlan extends Omit<
  Data<typeof organizationPlanSchema>,
  "accounts" | "spend"
> {
  /** Sorted by name. */
  readonly accounts: readonly (Account & { readonly plan: Plan })[];
  readonly spend?: Spend;
}

export type AnyPlan = Plan | OrganizationPlan;

/** The `kind` of an `unread` entry that stands for a whole account. */
export const WHOLE_ACCOUNT = "account";

export function isOrganization(plan: AnyPlan): plan is OrganizationPlan {
  return "organizationId" in plan;
}

/** Whether an `accountId` is in fact an organization's, as in a `combined` plan. */
export function isOrganizationId(accountId: string): boolean {
  return accountId.startsWith("o-");
}

export function plansIn(plan: AnyPlan): Plan[] {
  return isOrganization(plan) ? plan.accounts.map((it) => it.plan) : [plan];
}

export function inAccount<Entry>(
  { accountId, name: accountName }: Account,
  entries: readonly Entry[],
): (Entry & InAccount)[] {
  return entries.map((entry) => ({ ...entry, accountId, accountName }));
}

export function unreadAccounts(accounts: readonly Unreached[]): Plan["unread"] {
  return accounts.flatMap((it) =>
    inAccount(it, [{ kind: WHOLE_ACCOUNT, region: "global", reason: it.reason }]),
  );
}

/** Each text once, after the names of its accounts unless all have it. */
export function sharedNotices(
  accounts: readonly (Account & { readonly notices: readonly string[] })[],
): string[] {
  const all = accounts.flatMap(({ name, notices }) =>
    distinct(notices).map((text) => ({ name, text })),
  );
  return groupBy(all, ({ text }) => text)
    .sort((a, b) => b.length - a.length)
    .map((group) => {
      const names = group.map(({ name }) => name);
      const where = names.length > 3 ? plural(names.length, "account") : someOf(names, 3);
      return names.length === accounts.length ? group[0].text : `In ${where}: ${group[0].text}`;
    });
}

const combinedPlans = new WeakMap<OrganizationPlan, Plan>();

/**
 * All accounts as one plan, for showing and counting but never for applying. Each entry names its
 * account, and an account that was not reached is `unread`.
 */
export function combined(plan: AnyPlan): Plan {
  if (!isOrganization(plan)) return plan;
  const known = combinedPlans.get(plan) ?? combine(plan);
  combinedPlans.set(plan, known);
  return known;
}

function combine(whole: OrganizationPlan): Plan {
  const plans = plansIn(whole);
  const all = <Entry>(entriesOf: (plan: Plan) => readonly Entry[]): Entry[] =>
    whole.accounts.flatMap((it) => inAccount(it, entriesOf(it.plan)));
  const sum = (counts: readonly number[]): number => counts.reduce((a, b) => a + b, 0);
  const unmatched = groupBy(
    plans.flatMap((plan) => plan.unmatched),
    ({ key, value }) => JSON.stringify([key, value]),
  ).map((same) => ({ ...same[0], count: sum(same.map(({ count }) => count)) }));
  return {
    formatVersion: 1,
    // No connection has this id, so the result can never be applied in one account.
    accountId: whole.organizationId,
    kinds: distinct(plans.flatMap(({ kinds }) => kinds)).sort(compareText),
    regions: distinct(plans.flatMap(({ regions }) => regions)).sort(compareText),
    mapping: plans[0]?.mapping ?? parseMapping({}, { kinds: [] }),
    guards: whole.guards,
    scanned: sum(plans.map(({ scanned }) => scanned)),
    excluded: sum(plans.map(({ excluded }) => excluded)),
    resources: all(({ resources }) => resources),
    skipped: all(({ skipped }) => skipped),
    unread: [...unreadAccounts(whole.unreached), ...all(({ unread }) => unread)],
    conflicts: all(({ conflicts }) => conflicts),
    unmatched: unmatched.sort((a, b) => b.count - a.count),
    coverage: plans.flatMap(({ coverage }) => coverage),
    spend: whole.spend,
    iac: all(({ iac = [] }) => iac),
    noncompliant: all(({ noncompliant = [] }) => noncompliant),
    notices: [
      ...whole.notices,
      ...sharedNotices(whole.accounts.map((it) => ({ ...it, notices: it.plan.notices }))),
    ],
  };
}
