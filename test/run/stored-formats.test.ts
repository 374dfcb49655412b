import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { serialisePlan } from "../../src/plan/saved-plan";
import { readPlanFile } from "../../src/run/read-plan";
import { tally, useAccount } from "../support/account";

// The samples are what released versions stored. Never rewrite one: add a sample per new version.
const FIXTURES = join(__dirname, "fixtures");
const account = useAccount();

const BEFORE = { Owner: "web", env: "Prod" };
const AFTER = { team: "web", env: "prd", service: "unknown" };

test("a saved plan of version 1 opens whole, and applies", async () => {
  const path = join(FIXTURES, "plan-v1.json");
  const plan = readPlanFile(path);
  expect(JSON.parse(serialisePlan(plan))).toMatchObject(JSON.parse(readFileSync(path, "utf8")));
  account.aws.add({ kind: "ec2-instances", id: "i-1", tags: BEFORE });
  account.aws.add({ kind: "ebs-volumes", id: "vol-1", parent: "i-1" });
  account.aws.add({ kind: "sqs-queues", id: "orders", tags: BEFORE });
  expect(tally(await account.apply(plan))).toEqual({ written: 10 });
  expect(account.aws.tagsOf("sqs-queues", "orders")).toEqual(AFTER);
  expect(account.aws.tagsOf("ebs-volumes", "vol-1")).toEqual({ env: "prd", service: "unknown" });
});

test("a journal of version 1 is undone", async () => {
  cpSync(join(FIXTURES, "journal-v1"), account.journal, { recursive: true });
  account.aws.add({ kind: "ec2-instances", id: "i-1", tags: AFTER });
  account.aws.add({ kind: "sqs-queues", id: "orders", tags: AFTER });
  // The journal records that the write to this one failed.
  account.aws.add({ kind: "ebs-volumes", id: "vol-1", tags: { env: "prd" } });
  await account.undo();
  expect(account.aws.tagsOf("ec2-instances", "i-1")).toEqual(BEFORE);
  expect(account.aws.tagsOf("sqs-queues", "orders")).toEqual(BEFORE);
  expect(account.aws.tagsOf("ebs-volumes", "vol-1")).toEqual({ env: "prd" });
});

test("a plan that PowerShell saved as UTF-16 opens, and other files are refused by name", () => {
  const path = join(account.folder, "plan.json");
  const sample = join(FIXTURES, "plan-v1.json");
  writeFileSync(path, `\ufeff${readFileSync(sample, "utf8")}`, "utf16le");
  expect(readPlanFile(path)).toEqual(readPlanFile(sample));
  writeFileSync(path, '{"defaults": {}}');
  expect(() => readPlanFile(path)).toThrow(/plan\.json cannot be read as a saved plan/);
});
