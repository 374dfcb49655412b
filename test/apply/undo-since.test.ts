import { setTimeout } from "node:timers/promises";
import { wasUndone } from "../../src/journal/fights";
import { listRuns, planUndo, runUndo } from "../../src/run/undo";
import { NEEDS_ENV, useAccount } from "../support/account";

const account = useAccount();
const KIND = "ec2-instances";
const tags = () => account.aws.tagsOf(KIND, "i-1");
const edit = (changes) => account.aws.setTags(KIND, "i-1", changes);
const up = (mapping: unknown) => account.up({ mapping, kinds: [KIND] });
const respell = (from: string, to: string) =>
  up({ sanity: [{ tag_name: "env", remap: { [to]: [from] } }] });
const move = (from: string, to: string) =>
  up({ copy_tags: [{ sources: [from], destination: to, move: true }] });

async function mark() {
  await setTimeout(2);
  return new Date().toISOString();
}

async function undoSince(since: string, journal = account.journal) {
  const connection = await account.connect();
  const { plan, readings } = await planUndo(connection, { journal, since });
  await runUndo(connection, plan, { journal, readings });
  return plan;
}

let start: string;
beforeEach(async () => {
  account.aws.add({ kind: KIND, id: "i-1" });
  start = await mark();
});

test("a tag goes back to its value at that time, and a second try changes nothing", async () => {
  const first = await up(NEEDS_ENV);
  const since = await mark();
  const second = await respell("unknown", "a");
  await respell("a", "b");
  account.aws.clearCalls();
  await undoSince(since);
  expect([tags(), account.aws.writes.length]).toEqual([{ env: "unknown" }, 1]);
  expect((await undoSince(since)).resources).toEqual([]);

  const connection = await account.connect();
  const undone = ({ journal }: typeof first) => wasUndone(connection, account.journal, journal.run);
  expect([await undone(first), await undone(second)]).toEqual([false, true]);
  await account.undo();
  expect(tags()).toEqual({ env: "b" });
  await undoSince(start);
  expect(tags()).toEqual({});
});

test("a person's edit is kept, whether between the runs or after them", async () => {
  await up({ defaults: { env: "unknown", team: "unknown" } });
  edit({ env: "Production", team: "web" });
  await respell("Production", "prd");
  const plan = await undoSince(start);
  expect(tags()).toEqual({ env: "Production", team: "web" });
  expect(plan.skipped.map(({ change }) => change.key)).toEqual(["team"]);
});

test("a value that was renamed twice goes back, and is never lost", async () => {
  edit({ a: "v" });
  await move("a", "b");
  await move("b", "c");
  expect(tags()).toEqual({ c: "v" });
  edit({ a: "other" });
  await undoSince(start);
  expect(tags()).toEqual({ a: "other", c: "v" });
  edit({ a: undefined });
  await undoSince(start);
  expect(tags()).toEqual({ a: "v" });
});

const filler = (count: number) =>
  Object.fromEntries(Array.from({ length: count }, (_, n) => [`k${n}`, "v"]));

test("a full resource gets back a tag whose place a later run took", async () => {
  edit({ ...filler(49), old: "x" });
  const before = tags();
  await up({ remove: ["old"] });
  await up(NEEDS_ENV);
  await undoSince(start);
  expect(tags()).toEqual(before);
  await account.undo();
  expect(tags()).toEqual({ ...filler(49), env: "unknown" });
});

test("a full resource gets its renames back one by one, and never lacks a value", async () => {
  edit({ ...filler(47), a: "first", c: "second" });
  const before = tags();
  await move("a", "b");
  await move("c", "d");
  await up(NEEDS_ENV);
  const held: string[][] = [];
  account.aws.inject({ write: true, before: () => held.push(Object.values(tags())) });
  await undoSince(start);
  expect(tags()).toEqual(before);
  expect(held.map((it) => it.includes("first") && it.includes("second"))).toEqual(
    Array(5).fill(true),
  );
});

test("an undo whose write was recorded and never made is finished by the next", async () => {
  await up(NEEDS_ENV);
  const loss = account.aws.inject({ write: true, lose: "request" });
  await undoSince(start);
  expect(tags()).toEqual({ env: "unknown" });
  loss.remove();
  await account.undo();
  expect(tags()).toEqual({});
});

test("a time with no runs is an error, since the journal may be the wrong one", async () => {
  await up(NEEDS_ENV);
  await expect(undoSince(await mark())).rejects.toThrow(/has no run since 2/);
});

test("1,200 small runs in a bucket cost a read each, and the older ones nothing", async () => {
  account.aws.reset({ pageSize: Infinity, recordInputs: false });
  account.aws.add({ kind: "s3-buckets", id: "journals" });
  const ids = account.addMany(KIND, 1500, { env: "unknown" });
  const timeOf = (n: number) => new Date(Date.UTC(2026, 0, 1) + n * 1000).toISOString();
  ids.forEach((id, n) => {
    const { arn, account: accountId, region } = account.aws.get(KIND, id);
    const run = `${timeOf(n).replace(/[-:.]/g, "")}-abcdef`;
    const changes = [{ key: "env", oldValue: null, newValue: "unknown", rule: "defaults.env" }];
    const text = [
      { formatVersion: 1, accountId, run, startedAt: timeOf(n) },
      { write: { kind: KIND, region, id, arn, changes } },
    ].map((line) => `${JSON.stringify(line)}\n`);
    account.aws
      .objects("journals")
      .set(`f/${accountId}/${run}/000000.jsonl`, Buffer.from(text.join("")));
  });
  const journal = "s3://journals/f";
  const listed = await listRuns(await account.connect(), journal, { since: timeOf(1498) });
  expect(listed).toMatchObject([{ startedAt: timeOf(1499) }, { startedAt: timeOf(1498) }]);

  account.aws.clearCalls();
  await undoSince(timeOf(300), journal);
  expect(account.aws.callCounts()).toMatchObject({ "s3:ListObjectsV2": 2, "s3:GetObject": 1200 });
  expect(ids.filter((id) => account.aws.tagsOf(KIND, id).env)).toEqual(ids.slice(0, 300));
}, 180_000);
