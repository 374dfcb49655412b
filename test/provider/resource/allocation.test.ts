import { rmSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { useStack } from "./stack";

const stack = useStack();
const row = (id: string, cost: number) =>
  `111122223333,2026-11-01T00:00:00Z,2026-12-01T00:00:00Z,Usage,Amazon EC2,${id},${cost},USD,{}`;
const BILL = [
  "SubAccountId,ChargePeriodStart,ChargePeriodEnd,ChargeCategory,ServiceName,ResourceId,BilledCost,BillingCurrency,Tags",
  row("i-0123456789abcdef0", 30),
  row("", 10),
].join("\n");
const mapping = { assign: { kinds: "ec2-instances", destination: { name: "team", value: "web" } } };

test("allocation is there with costs, outlasts a refresh, and goes without them", async () => {
  stack.aws.add({ kind: "ec2-instances", id: "i-0123456789abcdef0" });
  writeFileSync("bill.csv", BILL);
  const args = { mapping: { ...mapping, settings: { costs: "bill.csv" } } };
  await stack.up(args);
  const byValue = [{ value: "web", before: 0, after: 30 }];
  const allocation = [{ key: "team", before: 0, after: 30, charges: 40, currency: "USD", byValue }];
  expect(stack.outputs.allocation).toEqual(allocation);
  expect(await stack.up(args)).toBe(false);

  rmSync("bill.csv");
  await stack.refresh();
  expect(stack.said("warning")).toBe("");
  expect(stack.outputs.allocation).toEqual(allocation);
  await stack.up({ mapping });
  expect(stack.outputs).not.toHaveProperty("allocation");

  writeFileSync("bill.csv", BILL);
  await stack.up({ mapping, costs: resolve("bill.csv") });
  expect(stack.outputs.allocation).toMatchObject([{ before: 30, after: 30 }]);
});
