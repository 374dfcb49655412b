import { GLOBAL } from "../../src/aws/calls/scope";
import { KIND_NAMES, KINDS, kindNamed } from "../../src/kinds";
import { iamPolicy } from "../../src/run/iam-policy";
import { loopbackEnv, useEnv } from "../support/environment";
import { startFakeAws, type FakeAws } from "../support/fake-aws";
import { specOf } from "../support/fake-aws/derived/declarations";
import { addSample } from "../support/fake-aws/derived/samples";
import { COMPLIANT, DERIVED_KINDS, MAPPING, NEVER_TAGGED, RENAMED } from "./derived";
import { inScope, NOTHING_TO_DO, notWritten, policy } from "./harness";

/** One more than a page holds. Those that change come last, so that only a second page finds them. */
const CASES = [COMPLIANT, COMPLIANT, COMPLIANT, COMPLIANT, RENAMED, NEVER_TAGGED];

let aws: FakeAws;
beforeAll(async () => (aws = await startFakeAws()));
beforeEach(() => useEnv(loopbackEnv(aws.url)));
afterAll(() => aws.close());

test("an empty account costs one listing call for each kind, or fewer", async () => {
  const plan = await policy([...KIND_NAMES]).plan();

  expect(plan).toMatchObject({ ...NOTHING_TO_DO, scanned: 0 });
  const listings = aws.calls.filter(({ service }) => !["sts", "tagging"].includes(service));
  const distinct = new Set(listings.map((it) => JSON.stringify([it.service, it.action, it.input])));
  expect(distinct.size).toBe(listings.length);
  // Some kinds, such as certificates, take two.
  expect(listings.length).toBeLessThanOrEqual(KIND_NAMES.length + 2);
});

describe("under its own IAM policy", () => {
  const samples = new Map<string, { id: string; arn: string }[]>();
  const steps: Record<string, any> = {};

  // One run for all kinds, as a run for each would take minutes.
  beforeAll(async () => {
    aws.reset();
    useEnv(loopbackEnv(aws.url));
    for (const kind of DERIVED_KINDS) {
      samples.set(
        kind,
        CASES.map(({ before: tags }, index) =>
          addSample(aws, kind, `item-${samples.size}-${index}`, { tags }),
        ),
      );
    }
    const { plan, apply, undo } = policy(DERIVED_KINDS, MAPPING);
    aws.enforcePolicy(iamPolicy({ kinds: DERIVED_KINDS, access: "read" }));
    steps.first = await plan();
    aws.enforcePolicy(iamPolicy({ kinds: DERIVED_KINDS, access: "write" }));
    steps.applied = notWritten(await apply(steps.first));
    steps.after = aws.snapshot();
    steps.second = await plan();
    steps.undone = notWritten(await undo());
    steps.restored = aws.snapshot();
    aws.enforcePolicy(undefined);
  }, 300_000);

  test.each(DERIVED_KINDS)("%s is found on every page, merged, settled and undone", (kind) => {
    const own = (list: { kind: string }[]) => list.filter((it) => it.kind === kind);
    const tagsIn = (snapshot: object) => samples.get(kind)!.map(({ arn }) => snapshot[arn]);
    const [renamed, bare] = samples.get(kind)!.slice(-2);

    expect(own([...steps.first.unread, ...steps.first.skipped, ...steps.applied])).toEqual([]);
    expect(own(steps.first.resources)).toEqual(
      expect.arrayContaining(
        [renamed, bare].map(({ id, arn }) => expect.objectContaining({ id, arn })),
      ),
    );
    expect(tagsIn(steps.after)).toEqual(CASES.map(({ after }) => after));
    expect(own([...steps.second.resources, ...steps.second.unread, ...steps.undone])).toEqual([]);
    expect(tagsIn(steps.restored)).toEqual(CASES.map(({ before }) => before));
    expect(
      KINDS.filter(({ arnPattern }) => arnPattern.test(bare.arn)).map(({ name }) => name),
    ).toEqual([kind]);
  });
});

test.each(DERIVED_KINDS)(
  "%s lists only what the account may tag, and knows what is gone",
  async (name) => {
    aws.reset();
    const kind = kindNamed(name);
    const { skip = {}, owner, listedArn, arn } = specOf(name);
    const own = addSample(aws, name, "own");
    for (const state of Object.values<any>(skip)[0] ?? [])
      addSample(aws, name, `in-${aws.resources().length}`, { state });
    if (owner ?? (listedArn && arn.includes("{account}")))
      addSample(aws, name, "shared", { owner: "999988887777" });

    const { listed, outcomes } = await inScope(
      async (scope) => {
        const listed = [];
        for await (const page of kind.list(scope)) listed.push(...page);
        aws.remove(name, own.id);
        const faultOf = (call: Promise<any>) =>
          call.then(
            (found) => (found?.size === 0 ? "gone" : found),
            (error) => error.fault ?? error,
          );
        const read = await faultOf(kind.read(scope, [own]));
        return {
          listed,
          outcomes: [read, await faultOf(kind.tag(scope, [own], new Map([["a", "b"]])))],
        };
      },
      kind.reach === "global" ? GLOBAL : undefined,
    );

    expect(listed).toMatchObject([{ id: own.id, arn: own.arn }]);
    expect(outcomes).toEqual(["gone", "gone"]);
  },
);
