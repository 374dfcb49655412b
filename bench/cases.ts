import { selectKinds } from "../src/kinds";
import { createProject } from "../test/support/pulumi";
import { rateFloor } from "./floor";
import { resourcesPerSecond } from "./rules";
import type { Run, Setting, Stage } from "./stage";
import {
  APPLY,
  APPLY_TRUSTING,
  C7N_ORG_DRY,
  CUSTODIAN,
  CUSTODIAN_DRY,
  PLAN,
  EMPTY_PROGRAM,
  POLICY_PROGRAM,
  preview,
} from "./tools";

export interface Figure {
  readonly what: string;
  readonly measured: number;
  readonly unit: string;
}

const figure = (what: string, measured: number, unit = ""): Figure => ({ what, measured, unit });

const DRIFTED: Setting = { size: 10_000, state: "drifted" };
const UNTAGGED: Setting = { size: 1000, state: "untagged" };
const EIGHT_REGIONS = ["us-east", "us-west", "eu-west", "ap-southeast"].flatMap((area) => [
  `${area}-1`,
  `${area}-2`,
]);
const WHOLE_BILL: Setting = {
  size: 3334,
  state: "drifted",
  allKinds: true,
  regions: ["us-east-1", "us-west-2", "eu-central-1"],
  // The rest of the 17 that a new account has.
  emptyRegions: `ap-northeast-1 ap-northeast-2 ap-northeast-3 ap-south-1 ap-southeast-1
    ap-southeast-2 ca-central-1 eu-north-1 eu-west-1 eu-west-2 eu-west-3 sa-east-1 us-east-2
    us-west-1`.split(/\s+/),
};
const MEMBERS: Setting = { size: 167, state: "drifted", regions: WHOLE_BILL.regions };
/** Runs of a few seconds are noisy, so their median counts. */
const SHORT = 5;
/** A ratio of two such runs is noisier still. */
const BOTH_SHORT = 15;

const throttling = (run: Run) => figure("calls throttled", (100 * run.throttled) / run.calls, "%");

function besideCustodian(ours: Run, theirs: Run) {
  return [
    figure("calls", ours.calls),
    figure("speed against Custodian", theirs.seconds / ours.seconds, "×"),
    throttling(ours),
  ];
}

/** By the name that selects it. */
export const CASES: Record<string, { title: string; run(stage: Stage): Promise<Figure[]> }> = {
  plan: {
    title: "Plan, 10,000 resources, 1% drift",
    async run(stage) {
      const ours = await stage.measure(PLAN, DRIFTED, SHORT);
      return besideCustodian(ours, await stage.measure(CUSTODIAN_DRY, DRIFTED));
    },
  },

  apply: {
    title: "Apply, 10,000 resources, 1% drift",
    async run(stage) {
      const ours = await stage.measure(APPLY, DRIFTED);
      return besideCustodian(ours, await stage.measure(CUSTODIAN, DRIFTED));
    },
  },

  everything: {
    title: "Plan, all kinds, 17 regions, 10,000 resources in three, 1% drift",
    async run(stage) {
      const ours = await stage.measure(PLAN, WHOLE_BILL, SHORT);
      const theirs = await stage.measure(CUSTODIAN_DRY, WHOLE_BILL);
      return [...besideCustodian(ours, theirs), figure("memory", ours.megabytes, " MB")];
    },
  },

  empty: {
    title: "Plan, all kinds, one region, no resources",
    async run(stage) {
      const nothing: Setting = { size: 0, state: "drifted", allKinds: true };
      const ours = await stage.measure(PLAN, nothing, SHORT);
      const theirs = await stage.measure(CUSTODIAN_DRY, nothing);
      return [
        figure("calls for each kind", ours.calls / selectKinds("all").length),
        figure("CPU time", ours.cpuSeconds, " s"),
        figure("speed against Custodian", theirs.seconds / ours.seconds, "×"),
      ];
    },
  },

  trusting: {
    title: "Apply, 1,000 untagged, `trustIndex`",
    async run(stage) {
      const ours = await stage.measure(APPLY_TRUSTING, UNTAGGED);
      return besideCustodian(ours, await stage.measure(CUSTODIAN, UNTAGGED));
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
        figure(
          "time against the floor for one direct read each",
          ours.seconds / rateFloor(reads),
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
      return [figure("resources in the plan", run.planned!.length)];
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
      return [figure("time beyond `plan` and an empty preview", beyond, " s")];
    },
  },

  regions: {
    title: "8 regions of 1,000 resources, 1% drift",
    async run(stage) {
      const one: Setting = { size: 1000, state: "drifted" };
      const figures = [];
      for (const [verb, tool] of [
        ["plan", PLAN],
        ["apply", APPLY],
      ] as const) {
        const settings = [one, { ...one, regions: EIGHT_REGIONS }];
        const [single, eight] = await stage.measureInTurn(tool, settings, BOTH_SHORT);
        figures.push(
          figure(`time to ${verb} against one region`, eight!.seconds / single!.seconds, "×"),
        );
      }
      return figures;
    },
  },

  large: {
    title: "Plan, 100,000 resources, no latency or rates",
    async run(stage) {
      const small = await stage.measure(PLAN, { ...DRIFTED, unlimited: true }, SHORT);
      const large = await stage.measure(PLAN, { ...DRIFTED, size: 100_000, unlimited: true });
      return [
        figure("time against 10,000", large.seconds / small.seconds, "×"),
        figure("memory against 10,000", large.megabytes / small.megabytes, "×"),
        figure("memory", large.megabytes, " MB"),
      ];
    },
  },

  organization: {
    title: "Plan, 50 accounts of 500 resources in three regions, 1% drift",
    async run(stage) {
      const ours = await stage.measure(PLAN, { ...MEMBERS, accounts: 50 });
      const theirs = await stage.measure(C7N_ORG_DRY, { ...MEMBERS, accounts: 50 });
      return [
        figure("calls", ours.calls),
        figure("speed against c7n-org", theirs.seconds / ours.seconds, "×"),
      ];
    },
  },

  accounts: {
    title: "Plan, 200 such accounts",
    async run(stage) {
      const few = await stage.measure(PLAN, { ...MEMBERS, accounts: 20 });
      const many = await stage.measure(PLAN, { ...MEMBERS, accounts: 200 });
      return [
        figure("time against 20", many.seconds / few.seconds, "×"),
        figure("memory", many.megabytes, " MB"),
      ];
    },
  },

  "organization-everything": {
    title: "Plan, 20 such accounts, all kinds, 17 regions",
    async run(stage) {
      const run = await stage.measure(PLAN, { ...WHOLE_BILL, ...MEMBERS, accounts: 20 });
      return [figure("memory", run.megabytes, " MB")];
    },
  },

  rules: {
    title: "Rules alone, 200 rules",
    async run(stage) {
      // The rules run in this process, whose collector should not have an account to walk.
      stage.aws.reset();
      return [figure("resources a second", resourcesPerSecond(Math.ceil(100_000 * stage.scale)))];
    },
  },
};
