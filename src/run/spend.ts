import type { Connection } from "../aws/calls/connection";
import { withScope } from "../aws/calls/scope";
import { KINDS } from "../kinds";
import type { Mapping } from "../mapping/types";
import type { Options } from "../options";
import { spendOf } from "../plan/spend";
import { costOfChildren } from "../plan/spend-at-stake";
import { byBillAlone, type AccountFacts } from "../plan/spend-figures";
import { mergeSpends, withNames } from "../plan/spend-merging";
import type { PlanWithInputs } from "../plan/spend-places";
import type { Spend } from "../plan/spend-types";
import { accountTagWarnings } from "../plan/spend-warnings";
import type { Plan } from "../plan/types";
import { moneyIn } from "../report/spend-words";
import { compileRules } from "../rules";
import type { RunControl } from "../scan/progress";
import type * as Reader from "../sources/costs";
import { resolveCosts } from "../sources/costs/location";
import type { Costs } from "../sources/costs/types";
import { compareText } from "../tags";
import { distinct } from "../words";
import { withBornTagged, type CostOf } from "./born-tagged";

export type CostOptions = Pick<Options, "costs" | "costBasis" | "organization">;

/**
 * Reads the whole bill once, for the connection's account or for a whole organization. Call it
 * before the scan, so that a bad file fails before the wait.
 */
export async function loadCosts(
  connection: Connection,
  { costs, costBasis: basis = "amortized", organization }: CostOptions,
  control?: RunControl,
): Promise<Costs | undefined> {
  if (costs === undefined) return undefined;
  const request = { basis, accountId: connection.accountId, isOrganization: Boolean(organization) };
  const location = resolveCosts(costs);
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- A plan without costs loads no reader.
  const { readCosts } = require("../sources/costs") as typeof Reader;
  return withScope(connection, control, (aws) => readCosts(aws, location, request));
}

/**
 * The plan, with its `spend` if there are costs, and with the parents that do not pass tags on.
 * `member` is given in a run on an organization.
 */
export function withSpend(
  planned: PlanWithInputs,
  costs: Costs | undefined,
  member?: AccountFacts,
): Plan {
  const { inventory, rules } = planned;
  if (!costs) return withBornTagged(planned.plan, inventory, rules);
  const spend = spendOf(planned, costs, KINDS, member);
  let costOf: ReturnType<typeof costOfChildren> | undefined;
  const atStake: CostOf = (children, parent) => {
    const amount = (costOf ??= costOfChildren(planned, costs))(children, parent);
    return amount > 0 ? { amount, text: `${moneyIn(spend)(amount)} of the bill` } : undefined;
  };
  return { ...withBornTagged(planned.plan, inventory, rules, atStake), spend };
}

/** The sum of the plans' spends and of every other account in the bill. */
export function organizationSpend(
  costs: Costs,
  mapping: Mapping,
  plans: readonly Plan[],
  members: readonly AccountFacts[],
): Spend {
  const priced = plans.flatMap(({ accountId, spend }) => (spend ? { accountId, spend } : []));
  const planned = new Set(priced.map(({ accountId }) => accountId));
  const facts = new Map(members.map((member) => [member.accountId, member]));
  const rules = compileRules(mapping);
  // A tag policy can add to the mapping's own tags.
  const planKeys = distinct(priced.flatMap(({ spend }) => spend.allocation.map(({ key }) => key)));
  const keys = priced.length > 0 ? planKeys.sort(compareText) : rules.managedTags;
  const billedAccounts = [...costs.accounts]
    .filter(([accountId]) => !planned.has(accountId))
    .map(([accountId, account]) =>
      byBillAlone(account, facts.get(accountId) ?? { accountId }, rules, keys),
    );
  const warnings = [...costs.warnings, ...accountTagWarnings(keys, members, costs.keys)];
  const spend = mergeSpends(priced, [{ ...costs, warnings, billedAccounts }]);
  return withNames(spend, (accountId) => facts.get(accountId)?.name);
}
