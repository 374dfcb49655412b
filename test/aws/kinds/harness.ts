import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { forgetBucketWrites } from "../../../src/aws/kinds/bucket-writes";
import { withContext } from "../../../src/aws/context";
import { kindNamed } from "../../../src/aws/kinds";
import type { Listed } from "../../../src/aws/kinds/kind";
import { GLOBAL, type Scope } from "../../../src/aws/scope";
import { connect, type Session } from "../../../src/aws/session";
import type { AwsSettings } from "../../../src/aws/settings";
import { applyPlan } from "../../../src/reconcile/apply";
import { makePlan } from "../../../src/reconcile/plan";
import type { ApplyResult, Plan } from "../../../src/reconcile/types";
import { applyUndo, planUndo } from "../../../src/reconcile/undo";
import { loopbackEnv, useEnv } from "../../support/environment";
import { startFakeAws } from "../../support/fake-aws";
import type { FakeAws } from "../../support/fake-aws/types";
import { mappingOf } from "../../support/mappings";

export const NEEDS_ENV = { defaults: { env: "unknown" } };

/** Starts one fake for the file, empty before each test. `onStart` receives it. */
export function useFake(onStart: (aws: FakeAws) => void) {
  let aws: FakeAws;
  beforeAll(async () => onStart((aws = await startFakeAws())));
  beforeEach(() => {
    forgetBucketWrites();
    aws.reset();
    useEnv(loopbackEnv(aws.url));
  });
  afterAll(() => aws.close());
}

const journals = mkdtempSync(join(tmpdir(), "kinds-"));
afterAll(() => rmSync(journals, { recursive: true }));

async function inSession<Result>(
  settings: AwsSettings | undefined,
  work: (session: Session) => Promise<Result>,
) {
  const session = await connect(settings ?? {});
  try {
    return await work(session);
  } finally {
    session.close();
  }
}

interface Options {
  regions?: string[] | "all";
  trustIndex?: boolean;
  journal?: string;
  settings?: AwsSettings;
}

/** The steps of a policy. Each has a session of its own, so that none rests on another's reads. */
export function policy(kinds: string | string[], input: object = NEEDS_ENV, options: Options = {}) {
  const { regions, trustIndex, settings, journal = mkdtempSync(join(journals, "run-")) } = options;
  const request = { mapping: mappingOf(input), kinds: [kinds].flat(), regions, trustIndex };
  const plan = () => inSession(settings, (session) => makePlan(session, request));
  const apply = (planned: Plan) =>
    inSession(settings, (session) => applyPlan(session, planned, { journal, trustIndex }));
  return {
    plan,
    apply,
    up: async () => apply(await plan()),
    undo: () =>
      inSession(settings, async (session) =>
        applyUndo(session, await planUndo(session, { journal }), { journal }),
      ),
  };
}

/** For calling an adapter directly. */
export function inScope<Result>(work: (scope: Scope) => Promise<Result>, region = "us-east-1") {
  return inSession({}, (session) =>
    withContext(undefined, (context) => work(session.scope(context, region))),
  );
}

export function list(name: string, region?: string) {
  const kind = kindNamed(name);
  return inScope(
    async (scope) => {
      const all: Listed[] = [];
      for await (const page of kind.list(scope)) all.push(...page);
      return all;
    },
    kind.reach === "global" ? GLOBAL : region,
  );
}

/** By resource, for runs that change one tag of each. */
export function outcomesOf({ results }: ApplyResult) {
  return Object.fromEntries(results.map(({ id, outcome }) => [id, outcome]));
}

export function notWritten({ results }: ApplyResult) {
  return results.filter(({ outcome }) => outcome !== "written");
}

export const NOTHING_TO_DO = { resources: [], skipped: [], unread: [] };
