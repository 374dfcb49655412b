import type { Spend } from "../../src/plan/spend-types";
import { instance } from "./samples";

export const SPEND: Spend = {
  currency: "USD",
  column: "BilledCost",
  period: { from: "2026-09-01", to: "2026-09-30" },
  total: 10_000,
  matched: 5000,
  byTag: [{ key: "team", before: 3050, after: 4700 }],
  unallocated: [
    { key: "team", cost: 200, count: 1, dearest: [{ ...instance("<b>i-1</b>"), cost: 200 }] },
  ],
  unmanaged: [{ name: "ebs-volumes", cost: 2500 }],
  otherRegions: [{ name: "eu-west-1", cost: 1000 }],
  notFound: 500,
  untaggable: [{ name: "Tax", cost: 1000 }],
  warnings: ["Activate team."],
};
