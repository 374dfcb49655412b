import type { Spend } from "../../src/plan/spend-types";
import { instance } from "./samples";

const named = (name: string, cost: number) => [{ name, cost }];
const UNMANAGED = { id: "unmanaged", cost: 2500, details: named("ebs-volumes", 2500) } as const;
const ENDED = { id: "ended", cost: 1500, details: named("ecs-tasks", 1500) } as const;

export const SPEND: Spend = {
  currency: "USD",
  column: "EffectiveCost",
  basis: "amortized",
  period: { from: "2026-08-01", to: "2026-09-30" },
  total: 9600,
  invoiced: 9000,
  charges: 10_000,
  credits: named("Credit", -400),
  allocation: [
    {
      key: "team",
      before: 3050,
      after: 4800,
      byValue: [
        { value: "web", before: 3000, after: 4800 },
        { value: "<b>Web</b>", before: 50, after: 0 },
      ],
    },
  ],
  allTags: { before: 3050, after: 4800 },
  months: [
    { month: "2026-08", charges: 4000, allocated: { team: 1000 } },
    { month: "2026-09", charges: 6000, allocated: { team: 2050 } },
  ],
  parts: [
    { id: "scanned", cost: 5000, details: [] },
    UNMANAGED,
    ENDED,
    { id: "noResource", cost: 1000, details: named("Tax", 1000) },
  ],
  gaps: [
    {
      key: "team",
      parts: [
        {
          id: "scanned",
          cost: 200,
          count: 1,
          details: [{ name: "<b>i-1</b>", kind: "ec2-instances", region: "us-east-1", cost: 200 }],
        },
        UNMANAGED,
        ENDED,
        { id: "noResource", cost: 1000, details: named("111122223333", 1000) },
      ],
    },
  ],
  matched: 5000,
  byTag: [{ key: "team", before: 3050, after: 4800 }],
  unallocated: [{ key: "team", cost: 200, count: 1, dearest: [{ ...instance("i-1"), cost: 200 }] }],
  unmanaged: UNMANAGED.details,
  otherRegions: [],
  notFound: 1500,
  untaggable: [...named("Tax", 1000), ...named("Credit", -400)],
  billedAccounts: [],
  warnings: ["Activate team."],
};
