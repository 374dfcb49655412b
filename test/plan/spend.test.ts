import { join } from "node:path";
import fc from "fast-check";
import { KIND_NAMES } from "../../src/kinds";
import { parsePlan, serialisePlan } from "../../src/plan/saved-plan";
import { matchCosts } from "../../src/plan/spend-matching";
import { planAsMarkdown, planAsText } from "../../src/report";
import { moneyIn, partsOf, sharesOf } from "../../src/report/spend";
import { SPEND } from "../report/spend-sample";
import { ACCOUNT, billOf, type Format, type Row, writeFiles } from "../sources/costs/bills";
import { useAccount } from "../support/account";

const account = useAccount();
const arn = (service: string, rest: string, region = "us-east-1") =>
  `arn:aws:${service}:${region}:${ACCOUNT}:${rest}`;

async function planWith(bill: readonly Row[] | string, options = {}, format?: Format) {
  const text = typeof bill === "string" ? bill : billOf(bill, format);
  writeFiles(account.folder, { "bill.csv": text });
  return account.plan({ ...options, costs: join(account.folder, "bill.csv") });
}

test("every dollar is in one part, and the preview says what the plan is worth", async () => {
  const { aws } = account;
  aws.add({ kind: "ec2-instances", id: "i-1", tags: { team: "data" } });
  aws.add({ kind: "ec2-instances", id: "i-2", tags: { team: "unknown" } });
  aws.add({ kind: "ec2-instances", id: "i-free" });
  for (const id of ["web-assets", "scratch", "legal-hold", "locked"])
    aws.add({ kind: "s3-buckets", id });
  aws.inject({ when: ({ ids }) => ids.includes("locked"), error: "denied" });
  const mapping = {
    keys: [{ pattern: "web-.*", destination: { name: "team", value: "web" } }],
    defaults: { team: "unknown" },
    exclude: [{ id: "legal-hold" }],
  };
  const plan = await planWith(
    [
      { id: "i-1", cost: 6000, tags: { team: "data" } },
      { id: arn("ec2", "instance/i-1"), cost: 200 },
      { id: "i-1", cost: -100, category: "Credit" },
      { id: "web-assets", cost: 3300 },
      { id: "i-2", cost: 150 },
      { id: "scratch", cost: 250 },
      { id: "legal-hold", cost: 120 },
      { id: "locked", cost: 80 },
      { id: "vol-1", cost: 700 },
      { id: arn("lambda", "function:resize"), cost: 40 },
      { id: arn("novel", "widget/7"), cost: 5 },
      { id: "i-3", cost: 300, region: "eu-west-1" },
      { id: "i-4", cost: 60, region: "us-east-1" },
      { id: "deleted", cost: 7, service: "Amazon Simple Storage Service" },
      { cost: 900, category: "Tax" },
      { cost: -1000, category: "Credit" },
    ],
    { mapping },
  );

  expect(plan.spend).toMatchObject({
    currency: "USD",
    total: 11_012,
    matched: 10_000,
    byTag: [{ key: "team", before: 6100, after: 9400 }],
  });
  const text = planAsText(plan, { limit: 50 });
  expect(text).toContain("\nteam: 61% of $10,000 allocated now, 94% after this plan\n");
  expect(text).toContain(`Spend:
  $11,012 in all (BilledCost, 2026-09-01)
  $10,000 on scanned resources
  $745 on kinds that are not managed. Add to kinds: ebs-volumes ($700), lambda-functions ($40), indexed:novel:widget ($5)
  $300 in regions that were not scanned. Add to regions: eu-west-1 ($300)
  $67 on resources that the scan did not find, such as deleted ones
  -$100 that no tag can carry. Without a resource: Tax ($900), Credit (-$1,000)

Spend still without a real value:
  team: $400 on 2 resources: s3-buckets scratch ($250), ec2-instances i-2 ($150); $200 on excluded or unread resources
`);
  const markdown = planAsMarkdown(plan);
  expect(markdown).toContain("- team: 61% of `$10,000` allocated now, 94% after this plan");
  expect(markdown).toContain("### Spend still without a real value");
  expect(parsePlan(JSON.parse(serialisePlan(plan)), "plan.json", KIND_NAMES)).toEqual(plan);
  expect(aws.calls.filter(({ service }) => /^(ce|cost)/.test(service))).toEqual([]);
  expect(await account.plan({ mapping })).not.toHaveProperty("spend");
});

test.each([
  ["snapshot", arn("ec2", "snapshot/snap-1"), "arn:aws:ec2:us-east-1::snapshot/snap-1"],
  ["VPN", "vpn-1", arn("ec2", "vpn-connection/vpn-1")],
  ["Aurora storage", arn("rds", "cluster:cluster-abc"), arn("rds", "cluster:orders")],
  ["log group", arn("logs", "log-group:/app:*"), arn("logs", "log-group:/app")],
  ["version", arn("lambda", "function:f:7"), arn("lambda", "function:f")],
  ["edge copy", arn("lambda", "function:us-east-1.f", "eu-west-2"), arn("lambda", "function:f")],
  ["index", arn("dynamodb", "table/t/index/i"), arn("dynamodb", "table/t")],
  [
    "stage",
    "arn:aws:apigateway:us-east-1::/restapis/a1/stages/prod",
    "arn:aws:apigateway:us-east-1::/restapis/a1",
  ],
])("the bill's name for a %s leads to its resource", (_, name, own) => {
  const resource = { id: "x", arn: own, billedAs: own.includes("rds") ? ["cluster-ABC"] : [] };
  const costs = { resources: [{ name, cost: 3, region: "", service: "" }] } as never;
  expect([...matchCosts([resource], costs, ACCOUNT).matched]).toEqual([[resource, 3]]);
});

test("a namesake of another service, region or account gets nothing", () => {
  const queue = { id: "logs", arn: arn("sqs", "logs") };
  const names = [
    "logs",
    arn("sqs", "logs", "eu-west-1"),
    "arn:aws:sqs:us-east-1:444455556666:logs",
  ];
  const costs = { resources: names.map((name) => ({ name, cost: 1, region: "", service: "" })) };
  expect(matchCosts([queue], costs as never, ACCOUNT).matched.size).toBe(0);
});

test("it warns of keys that do not reach the bill, first of a move that leaves an active one", async () => {
  account.aws.add({ kind: "ec2-instances", id: "i-1", tags: { Team: "web" } });
  const mapping = {
    copy_tags: [{ sources: ["Team"], destination: "team", move: true }],
    defaults: { "cost-center": "none" },
  };
  const warningsWith = async (tags: Record<string, string>, format?: Format) =>
    (await planWith([{ id: "i-1", cost: 1, tags }], { mapping }, format)).spend?.warnings;

  expect(await warningsWith({ Team: "web" })).toEqual([
    expect.stringMatching(
      /^"Team" is active.* from 1 resource in favour of "team".*Activate "team"/,
    ),
    expect.stringMatching(/^Not active .*: "cost-center"\. /),
  ]);
  expect(await warningsWith({ Team: "a", "user:team": "b", "cost-center": "c" })).toEqual([]);
  expect(await warningsWith({ user_team: "a", user_cost_center: "c" }, "cur2")).toEqual([
    expect.stringContaining("do not tell which spelling is active"),
  ]);
  const untagged = `ResourceId,BilledCost,SubAccountId,BillingCurrency\ni-1,1,${ACCOUNT},USD`;
  expect((await planWith(untagged, { mapping })).spend?.warnings).toEqual([
    "The cost files have no tags, so they do not tell which keys are active.",
  ]);
});

test("the parts add up to the total as they are shown, too", () => {
  const cost = fc.integer({ min: -200_000, max: 900_000 }).map((mills) => mills / 1000 + 0.0001);
  fc.assert(
    fc.property(cost, cost, cost, cost, (matched, unmanaged, notFound, tax) => {
      const spend = {
        ...SPEND,
        ...{ matched, notFound, total: matched + unmanaged + notFound + tax, otherRegions: [] },
        unmanaged: [{ name: "ebs-volumes", cost: unmanaged }],
        untaggable: [{ name: "Tax", cost: tax }],
      };
      const money = moneyIn(spend);
      const shown = (amount: number) => Number(money(amount).replace(/[$,]|under .*/g, ""));
      const sum = partsOf(spend).reduce((all, part) => all + shown(part.cost), 0);
      expect(sum).toBeCloseTo(shown(spend.total), 6);
    }),
    // Rounded to cents first, this total would show a dollar more than its parts.
    { examples: [[0.0071, 584.8221, 371.6761, 674.9901]] },
  );
});

test("a credit cannot make a share 100% while something is left, and amounts keep their currency", () => {
  expect(sharesOf(SPEND, { key: "team", before: -5, after: SPEND.matched + 5 })).toEqual({
    before: "0%",
    after: "99%",
  });
  const small = (currency: string) => [12.5, 3, 0.001].map(moneyIn({ currency, total: 20 }));
  expect(small("EUR")).toEqual(["€12.50", "€3", "under €0.01"]);
  expect(small("CHF")).toEqual(["CHF 12.50", "CHF 3", "under CHF 0.01"]);
});
