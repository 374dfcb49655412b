import { achievedCoverage, countsOf, hasFailures } from "../../src/apply/counts";
import { NEEDS_ENV, outcomes, pending, tally, useAccount } from "../support/account";

const account = useAccount();
const DB = "rds-instances";
const RENAME = { copy_tags: [{ sources: ["stage"], destination: "env", move: true }] };

describe("between plan and write", () => {
  test("only the changes that a fresh read still calls for are written; the others are reported", async () => {
    const mapping = {
      defaults: { team: "unknown" },
      copy_tags: [
        { sources: ["stage"], destination: "env" },
        { sources: ["app"], destination: "service" },
      ],
      exclude: [{ tag: { name: "freeze", value: "yes" } }],
    };
    const edits = {
      same: {},
      edited: { env: "dev" },
      done: { env: "prd" },
      source: { stage: "dev" },
      frozen: { freeze: "yes" },
      more: { app: "shop" },
    };
    for (const id of Object.keys(edits)) account.aws.add({ kind: DB, id, tags: { stage: "prd" } });
    const plan = await account.plan({ mapping });
    for (const [id, tags] of Object.entries(edits)) account.aws.setTags(DB, id, tags);
    const result = await account.apply(plan);

    expect(outcomes(result)).toEqual({
      "same env": "written",
      "same team": "written",
      "edited env": "skipped",
      "edited team": "written",
      "done env": "unneeded",
      "done team": "written",
      "source env": "skipped",
      "source team": "written",
      "frozen env": "skipped",
      "frozen team": "skipped",
      "more env": "written",
      "more team": "written",
      "more service": "skipped",
    });
    expect(account.aws.tagsOf(DB, "edited").env).toBe("dev");
    expect(account.aws.tagsOf(DB, "source")).toEqual({ stage: "dev", team: "unknown" });
    expect(account.aws.tagsOf(DB, "frozen")).toEqual({ stage: "prd", freeze: "yes" });
    expect(account.aws.tagsOf(DB, "more")).not.toHaveProperty("service");
    expect(hasFailures(result)).toBe(false);
  });

  test("a read that fails is never taken for no tags", async () => {
    account.addMany(DB, 2);
    const plan = await account.plan();
    account.aws.inject({ id: "r-000", write: false, error: "internal" });
    const result = await account.apply(plan);
    expect(outcomes(result)).toEqual({ "r-000 env": "unread", "r-001 env": "written" });
    expect(account.aws.writes).toHaveLength(1);
    expect(hasFailures(result)).toBe(true);
  });

  test("a write that was held up rests on a new read", async () => {
    account.aws.add({ kind: DB, id: "db" });
    const rival = () => account.aws.setTags(DB, "db", { env: "prd" });
    account.aws.inject({
      write: true,
      times: 1,
      error: "throttled",
      latencyMs: 1100,
      before: rival,
    });
    const result = await account.up({ settings: { bounds: { freshness: 1000 } } });
    expect(outcomes(result)).toEqual({ "db env": "skipped" });
    expect(account.aws.tagsOf(DB, "db")).toEqual({ env: "prd" });
  });

  test("another account is refused", async () => {
    account.addMany(DB, 1);
    account.aws.addAccessKey("other", { account: "222222222222" });
    const settings = { keys: { accessKeyId: "other", secretAccessKey: "x" } };
    await expect(account.apply(await account.plan(), { settings })).rejects.toThrow(
      /is for account 111122223333/,
    );
    expect(account.aws.writes).toEqual([]);
  });
});

describe("a write that does not go through", () => {
  test("to a resource that vanished is no failure, and the rest of its EC2 batch is written", async () => {
    account.addMany("ec2-instances", 30, {}, "i");
    const plan = await account.plan();
    account.aws.remove("ec2-instances", "i-003");
    account.aws.inject({
      write: true,
      times: 1,
      before: () => account.aws.remove("ec2-instances", "i-017"),
    });
    const result = await account.apply(plan);
    expect(tally(result)).toEqual({ written: 28, gone: 2 });
    expect(hasFailures(result)).toBe(false);
    expect(account.aws.writes.map(({ ids }) => ids.length)).toEqual([29, 28, 1]);
  });

  test("to a busy resource is deferred, and is no failure", async () => {
    account.aws.add({ kind: DB, id: "db" });
    account.aws.add({ kind: "elasticbeanstalk-environments", id: "web", state: "Updating" });
    const plan = await account.plan();
    expect(plan.skipped).toMatchObject([{ id: "web", outcome: "deferred" }]);
    account.aws.update(DB, "db", { state: "modifying" });
    const result = await account.apply(plan);
    expect(outcomes(result)).toEqual({ "db env": "deferred" });
    expect(hasFailures(result)).toBe(false);
  });

  test("stops no other, names the action alike for all, and leaves exactly itself pending", async () => {
    account.addMany("ec2-instances", 9, {}, "i");
    account.addMany(DB, 3);
    account.aws.inject({ write: true, id: ["i-004", "r-000", "r-002"], error: "denied" });
    const plan = await account.plan();
    const result = await account.apply(plan);
    expect(result.results.flatMap(({ reason }) => reason?.split(" ")[0] ?? [])).toEqual([
      "ec2:CreateTags",
      "rds:AddTagsToResource",
      "rds:AddTagsToResource",
    ]);
    expect(new Set(result.results.flatMap(({ reason }) => reason ?? [])).size).toBe(2);
    expect(countsOf(plan, result)).toEqual({
      scanned: 12,
      changed: 9,
      skipped: 0,
      unread: 0,
      failed: 3,
    });
    expect(achievedCoverage(plan, result)).toEqual([
      { key: "env", real: 0, default: 9, missing: 3 },
    ]);
    expect(pending(await account.plan())).toEqual(
      ["i-004", "r-000", "r-002"].map((id) => `${id} env=unknown`),
    );
  });

  test.each([
    [{ lose: "reply" }, "written"],
    [{ lose: "request" }, "unknown"],
    [{ error: "internal" }, "unknown"],
  ] as const)("with %j on every attempt is %s after a read", async (fault, outcome) => {
    account.aws.add({ kind: DB, id: "db" });
    account.aws.inject({ write: true, ...fault });
    expect(outcomes(await account.up())).toEqual({ "db env": outcome });
  });

  test("is unknown if that read fails too", async () => {
    account.aws.add({ kind: DB, id: "db" });
    const blind = () => account.aws.inject({ write: false, error: "internal" });
    account.aws.inject({ write: true, lose: "reply", before: blind });
    expect(outcomes(await account.up())).toEqual({ "db env": "unknown" });
  });

  test("that shows only later is unknown, and can be undone", async () => {
    account.aws.add({ kind: DB, id: "db", tags: { env: "" } });
    const startUpdate = () => account.aws.update(DB, "db", { state: "modifying" });
    account.aws.inject({ write: true, times: 1, lose: "request", before: startUpdate });
    expect(outcomes(await account.up())).toEqual({ "db env": "unknown" });
    account.aws.update(DB, "db", { state: "available" });
    account.aws.setTags(DB, "db", { env: "unknown" });
    await account.undo();
    expect(account.aws.tagsOf(DB, "db")).toEqual({ env: "" });
  });

  test("and hangs every time is not tried for ever", async () => {
    account.aws.add({ kind: DB, id: "db" });
    account.aws.inject({ write: true, hang: "request" });
    const settings = { bounds: { silence: 1500, freshness: 1400 }, retry: { maxAttempts: 2 } };
    expect(outcomes(await account.up({ settings }))).toEqual({ "db env": "unknown" });
    expect(account.aws.writes).toHaveLength(2);
  });
});

describe("a removal", () => {
  test("comes after the addition", async () => {
    account.aws.add({ kind: DB, id: "db", tags: { Stage: "prd" } });
    await account.up({ mapping: RENAME });
    expect(account.aws.writes.map(({ action }) => action)).toEqual([
      "AddTagsToResource",
      "RemoveTagsFromResource",
    ]);
    expect(account.aws.tagsOf(DB, "db")).toEqual({ env: "prd" });
  });

  test("spares a source whose derived change failed, and only that", async () => {
    account.aws.add({ kind: DB, id: "db", tags: { Stage: "prd", tmp: "x" } });
    account.aws.inject({ action: "AddTagsToResource", error: "denied" });
    const result = await account.up({ mapping: { ...RENAME, remove: ["tmp"] } });
    expect(outcomes(result)).toEqual({
      "db env": "failed",
      "db Stage": "skipped",
      "db tmp": "written",
    });
    expect(account.aws.tagsOf(DB, "db")).toEqual({ Stage: "prd" });
  });

  test("spares a source whose destination someone set to another value", async () => {
    account.aws.add({ kind: DB, id: "db", tags: { Stage: "prd" } });
    const plan = await account.plan({ mapping: RENAME });
    account.aws.setTags(DB, "db", { env: "dev" });
    expect(tally(await account.apply(plan))).toEqual({ skipped: 2 });
    expect(account.aws.writes).toEqual([]);
  });

  test("shares a Beanstalk environment's one call", async () => {
    account.aws.reset({ beanstalkUpdateMs: Infinity });
    account.aws.add({ kind: "elasticbeanstalk-environments", id: "web", tags: { Stage: "prd" } });
    expect(
      tally(await account.up({ mapping: { ...RENAME, defaults: { team: "unknown" } } })),
    ).toEqual({ written: 3 });
    expect(account.aws.writes).toHaveLength(1);
  });
});

describe("a stop", () => {
  const isTagged = ({ tags }: { tags: ReadonlyMap<string, string> }) => tags.has("env");

  test("starts no new write, and lets those in flight finish", async () => {
    account.addMany(DB, 60);
    const controller = new AbortController();
    account.aws.inject({ write: true, latencyMs: 200, before: () => controller.abort() });
    const result = await account.up({
      signal: controller.signal,
      settings: { bounds: { grace: 30_000 } },
    });
    const written = account.aws.resources().filter(isTagged).length;
    expect(written).toBeGreaterThan(0);
    expect(written).toBeLessThanOrEqual(16);
    expect(tally(result)).toEqual({ written, "not-started": 60 - written });
    expect(result.stopped).toBe("The run was cancelled.");
  });

  test("at the deadline calls a write unknown that outlasts the grace", async () => {
    account.aws.add({ kind: DB, id: "db" });
    account.aws.inject({ write: true, hang: "reply" });
    const result = await account.apply(await account.plan(), {
      timeout: "4s",
      settings: { bounds: { grace: 50 } },
    });
    expect(outcomes(result)).toEqual({ "db env": "unknown" });
    expect(result.stopped).toMatch(/timeout of 4s passed/);
  });
});

test("a long run reports its progress, the time left, and what each call is for", async () => {
  account.addMany("cloudwatch-groups", 12);
  const [onProgress, onCall] = [jest.fn(), jest.fn()];
  await account.apply(await account.plan({ mapping: NEEDS_ENV }), { onProgress, onCall });
  expect(onProgress).toHaveBeenCalledWith({
    phase: "apply",
    done: expect.any(Number),
    total: 12,
    secondsLeft: expect.any(Number),
  });
  const fields = { kind: "cloudwatch-groups", resource: "r-011" };
  expect(onCall).toHaveBeenCalledWith(expect.objectContaining({ action: "TagResource", fields }));
});
