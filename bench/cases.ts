import { createProject } from "../test/support/pulumi";
import { rateFloor } from "./floor";
import { resourcesPerSecond } from "./rules";
import type { Run, Setting, Stage } from "./stage";
import {
  APPLY,
  APPLY_TRUSTING,
  CUSTODIAN,
  CUSTODIAN_DRY,
  PLAN,
  EMPTY_PROGRAM,
  POLICY_PROGRAM,
  preview,
} from "./tools";

export interface Target {
  readonly what: string;
  readonly measured: number;
  readonly bound: "at most" | "at least" | "under";
  readonly limit: number;
  readonly unit: string;
}

const target =
  (bound: Target["bound"]) =>
  (what: string, measured: number, limit: number, unit = ""): Target => ({
    what,
    measured,
    bound,
    limit,
    unit,
  });
const [atMost, atLeast, under] = [target("at most"), target("at least"), target("under")];

const DRIFTED: Setting = { size: 10_000, state: "drifted" };
const UNTAGGED: Setting = { size: 1000, state: "untagged" };
const EIGHT_REGIONS = ["us-east", "us-west", "eu-west", "ap-southeast"].flatMap((area) => [
  `${area}-1`,
  `${area}-2`,
]);
/** Runs of a few seconds are noisy, so their median counts. */
const SHORT = 5;

const throttling = (run: Run) =>
  atMost("calls throttled", (100 * run.throttled) / run.calls, 5, "%");

function besideCustodian(ours: Run, theirs: Run, calls: number, speed: number) {
  return [
    atMost("calls", ours.calls, calls),
    atLeast("speed against Custodian", theirs.seconds / ours.seconds, speed, "×"),
    throttling(ours),
  ];
}

/** By the name that selects it. */
export const CASES: Record<string, { title: string; run(stage: Stage): Promise<Target[]> }> = {
  plan: {
    title: "Plan, 10,000 resources, 1% drift",
    async run(stage) {
      const ours = await stage.measure(PLAN, DRIFTED, SHORT);
      return besideCustodian(ours, await stage.measure(CUSTODIAN_DRY, DRIFTED), 200, 6);
    },
  },

  apply: {
    title: "Apply, 10,000 resources, 1% drift",
    async run(stage) {
      const ours = await stage.measure(APPLY, DRIFTED);
      return besideCustodian(ours, await stage.measure(CUSTODIAN, DRIFTED), 350, 3);
    },
  },

  trusting: {
    title: "Apply, 1,000 untagged, `trustIndex`",
    async run(stage) {
      const ours = await stage.measure(APPLY_TRUSTING, UNTAGGED);
      return besideCustodian(ours, await stage.measure(CUSTODIAN, UNTAGGED), 250, 2.5);
    },
  },

  untagged: {
    title: "Apply, 1,000 untagged, default",
    async run(stage) {
      const ours = await stage.measure(APPLY, UNTAGGED);
      // Log groups have the lowest rate of reads, and are the most.
      const reads = stage.lacking
        .filter(({ kind }) => kind === "cloudwatch-groups")
        .map(({ account, region }) => ({
          service: "logs" as const,
          action: "ListTagsForResource",
          account,
          region,
          input: {},
        }));
      return [
        atMost(
          "time against the floor for one direct read each",
          ours.seconds / rateFloor(reads),
          1.15,
          "×",
        ),
        throttling(ours),
      ];
    },
  },

  lagging: {
    title: "Plan right after an apply, lagging index",
    async run(stage) {
      stage.build(DRIFTED);
      stage.aws.freezeIndex();
      await stage.run(APPLY);
      const run = await stage.run(PLAN);
      stage.record({ ...run, account: `${run.account}, just applied` });
      return [atMost("resources in the plan", run.planned!.length, 0)];
    },
  },

  preview: {
    title: "`pulumi preview`, 10,000 resources, 1% drift",
    async run(stage) {
      const previewOf = async (name: string, program: string) => {
        const project = await createProject({ endpoint: stage.aws.url, program });
        return stage
          .measure(preview(name, project), DRIFTED, SHORT)
          .finally(() => project.remove());
      };
      const full = await previewOf("pulumi preview", POLICY_PROGRAM);
      if (!full.output.includes(`: ${stage.lacking.length} of `)) {
        throw new Error(`The preview does not show the drift:\n${full.output}`);
      }
      const empty = await previewOf("pulumi preview, empty stack", EMPTY_PROGRAM);
      const plan = await stage.measure(PLAN, DRIFTED, SHORT);
      const beyond = full.seconds - plan.seconds - empty.seconds;
      return [atMost("time beyond `plan` and an empty preview", beyond, 1.5, " s")];
    },
  },

  regions: {
    title: "8 regions of 1,000 resources, 1% drift",
    async run(stage) {
      const one: Setting = { size: 1000, state: "drifted" };
      const targets = [];
      for (const [verb, tool] of [
        ["plan", PLAN],
        ["apply", APPLY],
      ] as const) {
        const single = await stage.measure(tool, one, SHORT);
        const eight = await stage.measure(tool, { ...one, regions: EIGHT_REGIONS }, SHORT);
        targets.push(
          atMost(`time to ${verb} against one region`, eight.seconds / single.seconds, 1.5, "×"),
        );
      }
      return targets;
    },
  },

  large: {
    title: "Plan, 100,000 resources, no latency or rates",
    async run(stage) {
      const small = await stage.measure(PLAN, { ...DRIFTED, unlimited: true }, SHORT);
      const large = await stage.measure(PLAN, { ...DRIFTED, size: 100_000, unlimited: true });
      return [
        atMost("time against 10,000", large.seconds / small.seconds, 12, "×"),
        atMost("memory against 10,000", large.megabytes / small.megabytes, 12, "×"),
        under("memory", large.megabytes, 600, " MB"),
      ];
    },
  },

  rules: {
    title: "Rules alone, 200 rules",
    async run(stage) {
      // The rules run in this process, whose collector should not have an account to walk.
      stage.aws.reset();
      return [
        atLeast("resources a second", resourcesPerSecond(Math.ceil(100_000 * stage.scale)), 50_000),
      ];
    },
  },
};
