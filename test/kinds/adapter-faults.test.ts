import { GLOBAL } from "../../src/aws/calls/scope";
import { KINDS, kindNamed } from "../../src/kinds";
import { loopbackEnv, useEnv } from "../support/environment";
import type { FakeAws, ResourceInput } from "../support/fake-aws/types";
import { inScope, list, NEEDS_ENV, outcomesOf, policy, useFake } from "./harness";
import { idFor, type Row, ROWS } from "./rows";

let aws: FakeAws;
useFake((started) => (aws = started));

function add(row: Row, fields: Partial<ResourceInput> = {}) {
  const index = aws.resources().length;
  return aws.add({ kind: row.kind, id: idFor(row, `item-${index}`, index), ...fields });
}

describe.each(ROWS)("$kind", (row) => {
  const { kind } = row;
  const adapter = kindNamed(kind);

  test("lists every page, in the caller's partition, and only what the account may tag", async () => {
    aws.reset({ partition: "aws-cn", regions: ["cn-northwest-1"] });
    useEnv({ ...loopbackEnv(aws.url), AWS_REGION: "cn-northwest-1" });
    const own = Array.from({ length: 12 }, () => add(row));
    for (const fields of row.leavesOut ?? []) add(row, fields);

    const listed = await list(kind, "cn-northwest-1");

    const addresses = (resources: { id: string; arn: string }[]) =>
      resources.map(({ id, arn }) => `${id} ${arn}`).sort();
    expect(addresses(listed)).toEqual(addresses(own));
    expect(listed.every(({ tags }) => (tags !== undefined) === adapter.listsTags)).toBe(true);
    expect(KINDS.filter(({ arnPattern }) => arnPattern.test(own[0].arn))).toEqual([adapter]);
    const { input } = aws.calls.find(({ service }) => service !== "sts");
    for (const [member, size] of Object.entries(row.asks ?? {}))
      expect(Number(input[member])).toBe(size);
  });

  test("reads a full set of tags, and sends nothing for an untag without keys", async () => {
    const tags = Array.from(
      { length: adapter.limits.maxTags },
      (_, index) => [`key${index}`, "x"] as const,
    );
    const resource = add(row, { tags });
    const [target] = await list(kind);

    const read = await inScope(
      async (scope) => {
        await adapter.untag(scope, [{ ...target, tags: resource.tags }], []);
        return adapter.read(scope, [target]);
      },
      adapter.reach === "global" ? GLOBAL : undefined,
    );

    expect(read).toEqual(new Map([[resource.id, new Map(resource.tags)]]));
    expect(aws.writes).toEqual([]);
  });

  test("a resource that vanishes before the read or the write is gone, and the rest is written", async () => {
    const [early, late, stays] = [add(row), add(row), add(row)];
    const { plan, apply } = policy(kind);
    const planned = await plan();
    aws.remove(kind, early.id);
    aws.inject({ write: true, id: late.id, times: 1, before: () => aws.remove(kind, late.id) });

    const outcomes = outcomesOf(await apply(planned));

    expect(outcomes).toEqual({ [early.id]: "gone", [late.id]: "gone", [stays.id]: "written" });
    expect(aws.tagsOf(kind, stays.id).env).toBe("unknown");
  });

  test("a denied read is not taken for no tags", async () => {
    const { id } = add(row);
    const { plan, apply } = policy(kind);
    const planned = await plan();
    aws.setTags(kind, id, { env: "prd" });
    aws.inject({ write: false, id, error: "denied" });

    expect(outcomesOf(await apply(planned))).toEqual({ [id]: "unread" });
    expect(aws.writes).toEqual([]);
  });

  test("what the limits allow, the service takes", async () => {
    const { id } = add(row);
    const longest = (text: (length: number) => [string, string]) =>
      [256, 255, 128, 127].map(text).find(([key, value]) => !adapter.limits.refusal(key, value));
    const letter = adapter.limits.refusal("𝐀", "x") ? "A" : "𝐀";
    const wanted = Object.fromEntries([
      longest((length) => [letter.repeat(length), "key"]),
      longest((length) => ["value", letter.repeat(length)]),
      [" leading", "  spaces "],
      ...(adapter.limits.refusal("<&>", "🙂") ? [] : [["<&\"'>", "🙂 &amp; ]]>"]]),
    ]);

    await policy(kind, { defaults: wanted }).up();

    expect(aws.tagsOf(kind, id)).toMatchObject(wanted);
    expect((await policy(kind, { defaults: wanted }).plan()).resources).toEqual([]);
  });
});

test.each(ROWS.filter(({ busy }) => busy))(
  "$kind: one that became busy is deferred",
  async (row) => {
    const { id } = add(row);
    const { plan, apply } = policy(row.kind, NEEDS_ENV);
    const planned = await plan();
    aws.update(row.kind, id, { state: row.busy });

    expect(outcomesOf(await apply(planned))).toEqual({ [id]: "deferred" });
  },
);
