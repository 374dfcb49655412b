import { stringify } from "csv-stringify/sync";
import { MOTO_ACCOUNT, type Seed, type Seeded } from "../../test/support/moto-seed";

/** Made-up dollars a month. A resource that is not named costs nothing. */
const COSTS: Record<string, number> = {
  checkout: 1240,
  runner: 310,
  "acme-billing-prod-invoices": 420,
  "acme-search-staging-index": 180,
  "acme-scratch": 95,
  orders: 3150,
  "billing-dev": 460,
  "analytics-prod": 4800,
  shop: 890,
  "/ecs/checkout-staging": 75,
  "search-prod": 1680,
};

/** Last month's bill, as a CSV in the FOCUS format of AWS Data Exports. */
export function billOf(resources: readonly [Seed, Seeded][]) {
  const today = new Date();
  const monthStart = (offset: number) =>
    new Date(Date.UTC(today.getUTCFullYear(), today.getUTCMonth() + offset)).toISOString();
  const rows = resources.map(([{ name, tags = {} }, { id, arn }]) => ({
    ResourceId: arn ?? id,
    BilledCost: COSTS[name] ?? 0,
    EffectiveCost: COSTS[name] ?? 0,
    BillingCurrency: "USD",
    SubAccountId: MOTO_ACCOUNT,
    ChargeCategory: "Usage",
    ChargePeriodStart: monthStart(-1),
    ChargePeriodEnd: monthStart(0),
    Tags: JSON.stringify(tags),
  }));
  return stringify(rows, { header: true });
}
