import { hash } from "node:crypto";
import { writeFileSync } from "node:fs";
import { useStack } from "./stack";

const stack = useStack();
const lookup = { file: "teams.csv", by: { account: "account" }, fill: { team: "team" } };
const args = { mapping: { lookup } };
const FIRST = "account,team\n111122223333,web\n444455556666,data\n";

test("an edit to another account's row stops no refresh and makes no update", async () => {
  writeFileSync("teams.csv", FIRST);
  await stack.up(args);
  writeFileSync("teams.csv", "account,team\n777788889999,new\n444455556666,ml\n111122223333,web\n");
  expect(await stack.up(args)).toBe(false);
  stack.aws.add({ kind: "ec2-instances", id: "i-2" });
  expect(await stack.refresh()).toBe(true);

  writeFileSync("teams.csv", FIRST.replace("web", "search"));
  await stack.refresh();
  expect(stack.said("warning")).toContain("changed since the last update: teams.csv");
});

test("a stored digest of the whole file stays valid", async () => {
  writeFileSync("teams.csv", FIRST);
  const mappingFiles = { "teams.csv": hash("sha256", FIRST).slice(0, 20) };
  stack.inputs = { mappingFiles };
  await stack.up(args);
  expect(stack.outputs.mappingFiles).toEqual(mappingFiles);
  expect(await stack.refresh()).toBe(false);
  expect(stack.said("warning")).toBe("");
});
