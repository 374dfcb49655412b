import { outcomes, pending, useAccount } from "../support/account";
import type { Fault } from "../support/fake-aws";

const account = useAccount();
const MOVE = { copy_tags: [{ sources: ["Owner"], destination: "owner", move: true }] };
const settings = { retry: { maxBackoff: "2ms" }, bounds: { grace: 10 } };

describe.each(["iam-roles", "indexed:iam"])("on %s, where keys ignore case,", (kind) => {
  const stored = kind === "iam-roles" ? kind : "indexed:iam:role";
  const options = { kinds: [kind], trustIndex: kind !== "iam-roles", mapping: MOVE, settings };
  const tags = () => account.aws.tagsOf(stored, "app");
  const edit = (changes) => account.aws.setTags(stored, "app", changes);
  const byKey = (result) =>
    Object.fromEntries(
      Object.entries(outcomes(result)).map(([name, outcome]) => [name.split(" ")[1], outcome]),
    );

  beforeEach(() => {
    const arn = `arn:aws:iam::${account.aws.accountId}:role/app`;
    account.aws.add({ kind: stored, id: "app", arn, tags: { Owner: "ann" } });
  });

  test("a move to another spelling is one write, settles, and can be undone", async () => {
    expect(byKey(await account.up(options))).toEqual({ Owner: "written", owner: "written" });
    expect([tags(), account.aws.writes.length]).toEqual([{ owner: "ann" }, 1]);
    expect(pending(await account.plan(options))).toEqual([]);
    await account.undo();
    expect([tags(), account.aws.writes.length]).toEqual([{ Owner: "ann" }, 2]);
  });

  test.each<[Fault, object]>([
    [{ hang: "request" }, { Owner: "ann" }],
    [{ hang: "reply" }, { owner: "ann" }],
  ])("the value survives a run that ends at %j, and its undo", async (fault, left) => {
    const controller = new AbortController();
    account.aws.inject({ write: true, times: 1, ...fault, before: () => controller.abort() });
    const result = await account.up({ ...options, signal: controller.signal });
    expect([byKey(result), tags()]).toEqual([{ Owner: "unknown", owner: "unknown" }, left]);
    await account.undo();
    expect(tags()).toEqual({ Owner: "ann" });
  });

  test("the value survives lost replies and an index that lags", async () => {
    account.aws.freezeIndex();
    account.aws.inject({ write: true, times: 3, lose: "reply" });
    await account.up(options);
    await account.up(options);
    expect(tags()).toEqual({ owner: "ann" });
  });

  test("a removal and a default of another spelling leave the default, and undo the value", async () => {
    const mapping = { remove: ["Owner"], defaults: { owner: "unknown" } };
    await account.up({ ...options, mapping });
    expect(tags()).toEqual({ owner: "unknown" });
    await account.undo();
    expect(tags()).toEqual({ Owner: "ann" });
  });

  test("the old spelling stays while another tag that it feeds is refused", async () => {
    const copy_tags = [{ sources: ["Owner"], destination: "team" }];
    account.aws.govern({ denies: [{ tagKey: "team" }] });
    const mapping = { copy_tags, remove: ["Owner"], defaults: { owner: "unknown" } };
    expect(byKey(await account.up({ ...options, mapping }))).toEqual({
      Owner: "skipped",
      owner: "skipped",
      team: "failed",
    });
    expect(tags()).toEqual({ Owner: "ann" });
  });

  test("an addition never overwrites another spelling, even one set since the plan", async () => {
    const plan = await account.plan({
      ...options,
      mapping: { defaults: { owner: "unknown", env: "dev" } },
    });
    edit({ ENV: "prd" });
    await account.apply(plan, options);
    expect(pending(plan)).toEqual([expect.stringMatching(/ env=dev$/)]);
    expect(tags()).toEqual({ Owner: "ann", ENV: "prd" });
  });

  test.each([
    ["a move", MOVE],
    ["a removal", { remove: ["Owner"] }],
  ])(
    "the undo of %s spares a value that was set since under another spelling",
    async (_, mapping) => {
      await account.up({ ...options, mapping });
      edit({ owner: "bob" });
      const { plan } = await account.undo();
      expect([plan.resources, tags()]).toEqual([[], { owner: "bob" }]);
    },
  );
});
