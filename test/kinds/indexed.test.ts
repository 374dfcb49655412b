import { kindNamed } from "../../src/kinds";
import { readIndex, tagThroughIndex } from "../../src/kinds/machinery/tagging-index";
import type { FakeAws } from "../support/fake-aws/types";
import {
  inScope,
  list,
  NEEDS_ENV,
  NOTHING_TO_DO,
  notWritten,
  outcomesOf,
  policy,
  useFake,
} from "./harness";
import { MAPPING, SCENARIOS } from "./scenarios";

let aws: FakeAws;
useFake((started) => (aws = started));

const kind = "indexed:sns";
const TRUSTING = { trustIndex: true };
const tags = { team: "web" };

describe("an indexed kind", () => {
  test("settles every scenario that the index can see, and undoes it", async () => {
    const visible = SCENARIOS.filter(({ before }) => Object.keys(before).length > 0);
    for (const { name, before } of visible) aws.add({ kind, id: name, tags: before });
    const untouched = aws.snapshot();
    const { up, plan, undo } = policy(kind, MAPPING, TRUSTING);

    expect(notWritten(await up())).toEqual([]);
    for (const { name, after } of visible)
      expect(new Map(aws.get(kind, name).tags)).toEqual(new Map(Object.entries(after)));
    expect(await plan()).toMatchObject(NOTHING_TO_DO);

    await undo();
    expect(aws.snapshot()).toEqual(untouched);
  });

  test("is not written without trustIndex", async () => {
    aws.add({ kind, id: "alerts", tags });

    expect(await policy(kind).plan()).toMatchObject({
      resources: [],
      skipped: [{ reason: expect.stringContaining("trustIndex") }],
      notices: [expect.stringMatching(/never tagged.*only with trustIndex.*not part of "all"/)],
    });
  });

  test.each([
    ["indexed:sns", "sns:us-east-1:111122223333:alerts", "alerts", "alerts"],
    [
      "indexed:ecs:service",
      "ecs:us-east-1:111122223333:service/main/web",
      "service/main/web",
      "main/web",
    ],
    [
      "indexed:states:stateMachine",
      "states:us-east-1:111122223333:stateMachine:billing",
      "stateMachine:billing",
      "billing",
    ],
  ])("%s takes its id and key element from the ARN", async (name, rest, id, keyElement) => {
    const { arn } = aws.add({ kind: name, id: keyElement, arn: `arn:aws:${rest}`, tags });
    aws.add({ kind: "indexed:ecs:cluster", id: "main", tags });

    expect(await list(name)).toMatchObject([{ id, arn, keyElements: [keyElement] }]);
    expect(arn).toMatch(kindNamed(name).arnPattern);
    expect(aws.get("indexed:ecs:cluster", "main").arn).not.toMatch(kindNamed(name).arnPattern);
  });

  test("leaves a resource to the kind that reads it directly", async () => {
    aws.add({ kind: "sqs-queues", id: "jobs", tags });

    const { resources } = await policy(["indexed:sqs", "sqs-queues"], NEEDS_ENV, TRUSTING).plan();

    expect(resources).toMatchObject([{ kind: "sqs-queues" }]);
  });

  test.each([
    { kinds: "dynamodb-tables" },
    { kinds: "dynamodb-tables", id: "prod-.*" },
    { kinds: "dynamodb-tables", tag: { name: "frozen" } },
    { id: "prod-.*" },
  ])("heeds the exclusion %j", async (exclusion) => {
    aws.add({ kind: "dynamodb-tables", id: "prod-orders", tags: { frozen: "yes" } });
    const mapping = { ...NEEDS_ENV, exclude: [exclusion] };

    const plan = await policy("indexed:dynamodb", mapping, TRUSTING).plan();

    expect(plan).toMatchObject({ resources: [], excluded: 1 });
  });

  test("plans a resource once when two indexed kinds cover it", async () => {
    aws.add({ kind: "indexed:ecs:cluster", id: "main", tags });

    const { resources } = await policy(
      ["indexed:ecs", "indexed:ecs:cluster"],
      NEEDS_ENV,
      TRUSTING,
    ).plan();

    expect(resources).toHaveLength(1);
  });

  test("fails on a denial inside a 200, and outlasts throttling there", async () => {
    for (const id of ["denied", "throttled"]) aws.add({ kind, id, tags });
    aws.inject({ id: "denied", errorInside: "denied" });
    aws.inject({ id: "throttled", errorInside: "throttled", times: 1 });

    expect(outcomesOf(await policy(kind, NEEDS_ENV, TRUSTING).up())).toEqual({
      denied: "failed",
      throttled: "written",
    });
  });
});

describe("the index", () => {
  const addGroup = (id: string, groupTags = {}) =>
    aws.add({ kind: "cloudwatch-groups", id, tags: groupTags });

  test("gives tags by id, and omits what was never tagged", async () => {
    const targets = [addGroup("tagged", tags), addGroup("bare")];

    expect(await inScope((scope) => readIndex(scope, targets))).toEqual(
      new Map([["tagged", new Map(Object.entries(tags))]]),
    );
  });

  test("is not asked about nothing", async () => {
    await inScope((scope) => readIndex(scope, []));

    expect(aws.callsTo({ service: "tagging" })).toEqual([]);
  });

  test.each([
    ["denied", "denied"],
    ["throttled", "unavailable"],
    ["internal", "unavailable"],
    [{ code: "ResourceNotFoundException" }, "gone"],
    [{ code: "InvalidDBInstanceState" }, "busy"],
    [{ code: "InvalidParameterException" }, "refused"],
  ] as const)("reports %j inside a 200 as %s", async (errorInside, fault) => {
    const targets = [addGroup("fails"), addGroup("works")];
    aws.inject({ id: "fails", errorInside });

    const failures = await inScope((scope) =>
      tagThroughIndex(scope, targets, new Map([["env", "prd"]])),
    );

    expect(Array.from(failures, ([id, error]) => [id, error.fault])).toEqual([["fails", fault]]);
  });
});
