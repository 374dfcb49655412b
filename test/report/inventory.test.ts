import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import { inventoryAsCsv } from "../../src/report/inventory/csv";
import { inventoryAsHtml } from "../../src/report/inventory/html";
import { inventoryAsText } from "../../src/report/inventory/text";
import { summariseInventory } from "../../src/suggest/summary";
import { holding, some } from "../suggest/accounts";
import { ROOT } from "../support/root";

const accountOf = (resources, accountId = "123456789012", unread = []) => ({
  accountId,
  kinds: ["ec2-instances", "s3-buckets"],
  regions: ["us-east-1"],
  resources,
  unread,
});
const money = (amount: number) => `$${amount}`;

test("the manual's example is what the text shows", () => {
  const instances = [...holding("env", { prod: 3, Production: 1 }), ...holding("Env", { dev: 1 })];
  const resources = [...instances.map((it) => ({ ...it, kind: "ec2-instances" })), ...some(1, {})];
  const manual = readFileSync(join(ROOT, "docs/inventory.md"), "utf8");
  expect(inventoryAsText(summariseInventory([accountOf(resources)]))).toBe(
    /```text\n([^`]*)\n```/.exec(manual)[1],
  );
});

test("several accounts add up, and AWS's own tags do not make a resource tagged", () => {
  const priced = (resources, cost) => resources.map((it) => ({ ...it, cost }));
  const summary = summariseInventory(
    [
      accountOf(priced([...some(3, { team: "web" }), ...some(1, {})], 0.1), "1"),
      accountOf(priced([...some(1, { team: "Web" }), ...some(2, { "aws:x": "y" })], 5), "2"),
    ],
    "USD",
  );
  expect(summary.keys.find(({ key }) => key === "team").values).toEqual([
    { value: "Web", resources: 1, cost: 5 },
    { value: "web", resources: 3, cost: 0.3 },
  ]);
  expect(summary.lookAlikes).toMatchObject([
    { key: "team", spellings: [{ text: "web" }, { text: "Web" }] },
  ]);
  expect(summary.untagged.byAccount).toEqual([
    { account: "2", resources: 2, total: 3, cost: 10 },
    { account: "1", resources: 1, total: 4, cost: 0.1 },
  ]);
  expect(inventoryAsText(summary, money)).toMatch(
    /^Account +Without tags +Cost\n2 +2 of 3 +\$10$/m,
  );
});

test("the text says when it leaves values out", () => {
  const names = Array.from({ length: 12 }, (_, at) => some(1, { Name: `host-${at}` })).flat();
  const summary = summariseInventory([accountOf(names)]);
  expect(inventoryAsText(summary)).toMatch(/and 2 more[^]*--verbose/);
  expect(inventoryAsText(summary, undefined, true).match(/host-/g)).toHaveLength(12);
});

test("no format lets a tag act as markup, a formula or a terminal command", () => {
  const tags = { "<b>": "=1+1", ["__proto__"]: "\u001b[2J", empty: "" };
  const unread = [{ kind: "sqs-queues", region: "us-east-1", reason: "timed out" }];
  const summary = summariseInventory([accountOf(some(1, tags), "1", unread)]);
  const page = inventoryAsHtml(summary);
  expect(page).toMatch(/incomplete.*sqs-queues.*&#60;b&#62;/);
  expect(page + inventoryAsText(summary)).not.toContain("\u001b");
  const rows = parse(inventoryAsCsv(summary), { columns: true });
  expect(rows.filter(({ type }) => type === "value").map(({ value }) => value)).toEqual([
    "'=1+1",
    "\\u001b[2J",
    "",
  ]);
});

test("an empty account is said to be empty", () => {
  const summary = summariseInventory([accountOf([])]);
  expect(inventoryAsText(summary)).toMatch(/^Read 0 resources with 0 tag keys/);
  expect(inventoryAsHtml(summary)).toContain("No resource that was read has a tag.");
});
