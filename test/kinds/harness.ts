import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { ApplyResult } from "../../src/apply/types";
import { GLOBAL, withScope, type Scope } from "../../src/aws/calls/scope";
import { withConnection } from "../../src/aws/identity/connect";
import type { AwsSettings } from "../../src/aws/identity/settings";
import { kindNamed } from "../../src/kinds";
import { forgetBucketWrites } from "../../src/kinds/machinery/bucket-writes";
import type { Listed } from "../../src/kinds/machinery/kind";
import type { Plan } from "../../src/plan/types";
import { runApply } from "../../src/run/apply";
import { runPlan } from "../../src/run/plan";
import { planUndo, runUndo } from "../../src/run/undo";
import { loopbackEnv, useEnv } from "../support/environment";
import { startFakeAws } from "../support/fake-aws";
import type { FakeAws } from "../support/fake-aws/types";
import { mappingOf } from "../support/mappings";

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

interface Options {
  regions?: string[] | "all";
  trustIndex?: boolean;
  journal?: string;
  settings?: AwsSettings;
}

/** The steps of a policy. Each has a connection of its own, so that none rests on another's reads. */
export function policy(kinds: string | string[], input: object = NEEDS_ENV, options: Options = {}) {
  const {
    regions,
    trustIndex,
    settings = {},
    journal = mkdtempSync(join(journals, "run-")),
  } = options;
  const request = { mapping: mappingOf(input), kinds: [kinds].flat(), regions, trustIndex };
  const plan = async () =>
    (await withConnection(settings, undefined, (connection) => runPlan(connection, request))).plan;
  const apply = (planned: Plan) =>
    withConnection(settings, undefined, (connection) =>
      runApply(connection, planned, { journal, trustIndex }),
    );
  return {
    plan,
    apply,
    up: async () => apply(await plan()),
    undo: () =>
      withConnection(settings, undefined, async (connection) =>
        runUndo(connection, (await planUndo(connection, { journal })).plan, { journal }),
      ),
  };
}

/** For calling an adapter directly. */
export function inScope<Result>(work: (scope: Scope) => Promise<Result>, region = "us-east-1") {
  return withConnection({}, undefined, (connection) =>
    withScope(connection, undefined, (home) => work(home.inRegion(region))),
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
