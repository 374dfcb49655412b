import { deepStrictEqual } from "node:assert";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import type { FakeAws, Resource } from "../test/support/fake-aws";
import { runOrThrow } from "../test/support/run";
import { addMembers, fill, JOB, type Account } from "./account";
import { rateFloor } from "./floor";
import { custodianFolder, type Scope, type Tool } from "./tools";

const LATENCY_MS = 50;

export interface Setting extends Pick<Account, "size" | "state" | "allKinds"> {
  /** Each gets `size` resources. Default: us-east-1. */
  readonly regions?: readonly string[];
  /** The members of an organization. Each gets the resources. Default: one account alone. */
  readonly accounts?: number;
  /** Scanned too. */
  readonly emptyRegions?: readonly string[];
  /** The fake has no latency and no rates. */
  readonly unlimited?: boolean;
}

export interface Run {
  readonly account: string;
  readonly tool: string;
  readonly seconds: number;
  readonly cpuSeconds: number;
  readonly megabytes: number;
  /** Every request, retries included. */
  readonly calls: number;
  readonly throttled: number;
  /** The seconds that the rates demand for the calls that were not throttled. */
  readonly floor: number;
  readonly callCounts: Readonly<Record<string, number>>;
  readonly planned?: readonly string[];
  readonly output: string;
}

function describe(setting: Setting) {
  const { size, state, regions = [], emptyRegions, allKinds, unlimited, accounts } = setting;
  const times = regions.length > 1 ? `${regions.length} × ` : "";
  const tags = state === "drifted" ? "1% drift" : "untagged";
  return [
    accounts && `${accounts} accounts`,
    size > 0 ? `${times}${size.toLocaleString("en")}, ${tags}` : "None",
    allKinds && "all kinds",
    emptyRegions && `${regions.length + emptyRegions.length} regions`,
    unlimited && "no latency or rates",
  ]
    .filter(Boolean)
    .join(", ");
}

/** Runs tools as processes of their own, while this one does nothing but serve the fake. */
export class Stage {
  readonly runs: Run[] = [];
  /** The resources that lacked the tag when the account was last built. */
  lacking: readonly Resource[] = [];
  private scope: Scope = { regions: [] };
  private account = "";

  constructor(
    readonly aws: FakeAws,
    /** Multiplies every size, for trial runs. */
    readonly scale: number,
    private readonly onRun: (run: Run) => void,
  ) {}

  /** A new account, with full token buckets. */
  build(setting: Setting) {
    const { state, regions = ["us-east-1"], emptyRegions = [], allKinds, unlimited } = setting;
    const size = setting.accounts ? setting.size : Math.ceil(setting.size * this.scale);
    const limits = unlimited ? {} : ({ latencyMs: LATENCY_MS, rates: "published" } as const);
    this.scope = { regions: [...regions, ...emptyRegions], allKinds };
    this.aws.reset({ regions: this.scope.regions, pageSize: Infinity, ...limits });
    const accounts = setting.accounts && Math.ceil(setting.accounts * this.scale);
    const members = accounts ? addMembers(this.aws, accounts) : undefined;
    this.scope = { ...this.scope, members };
    this.lacking = (members ?? [undefined]).flatMap((account) =>
      regions.flatMap((region) => fill(this.aws, { size, state, allKinds, region, account })),
    );
    this.account = describe({ ...setting, size, accounts });
  }

  /** The median by time of runs on new accounts. Each must find just the resources that lack the tag. */
  async measure(tool: Tool, setting: Setting, times = 1): Promise<Run> {
    return (await this.measureInTurn(tool, [setting], times))[0]!;
  }

  /** As `measure` for each setting. They take turns, so that a slow spell of the machine hits all. */
  async measureInTurn(tool: Tool, settings: readonly Setting[], times: number): Promise<Run[]> {
    const runs = settings.map((): Run[] => []);
    for (let round = 0; round < times; round++) {
      for (const [index, setting] of settings.entries()) {
        this.build(setting);
        const run = await this.run(tool);
        const lacking = this.lacking.map(({ id }) => id).sort();
        if (run.planned)
          deepStrictEqual(run.planned.toSorted(), lacking, `${tool.name} planned wrongly`);
        runs[index]!.push(run);
      }
    }
    const middle = Math.floor(times / 2);
    return runs.map((all) => this.record(all.sort((a, b) => a.seconds - b.seconds)[middle]!));
  }

  record(run: Run): Run {
    this.runs.push(run);
    this.onRun(run);
    return run;
  }

  /** Runs a tool on the account as it is. All tools are held to the same tags afterwards. */
  async run(tool: Tool): Promise<Run> {
    const expected = this.aws.snapshot();
    if (tool.writes) for (const { arn } of this.lacking) expected[arn]![JOB.key] = JOB.value;
    this.aws.clearCalls();
    const folder = mkdtempSync(join(tmpdir(), "tag-policy-bench-"));
    try {
      const { command, ...options } = await tool.prepare(folder, this.aws.url, this.scope);
      const python = join(await custodianFolder(), "python");
      const usage = join(folder, "usage.json");
      const { output } = await runOrThrow(
        python,
        [join(__dirname, "measure.py"), usage, ...command],
        options,
      );
      const wrong = Object.entries(this.aws.snapshot()).find(
        ([arn, tags]) => !isDeepStrictEqual(tags, expected[arn]),
      );
      if (wrong)
        throw new Error(`${output}\n${tool.name} left wrong tags: ${JSON.stringify(wrong)}`);
      const admitted = this.aws.calls.filter((call) => !call.throttled);
      return {
        account: this.account,
        tool: tool.name,
        ...JSON.parse(readFileSync(usage, "utf8")),
        calls: this.aws.calls.length,
        throttled: this.aws.calls.length - admitted.length,
        floor: rateFloor(admitted),
        callCounts: this.aws.callCounts(),
        planned: tool.planned?.(
          folder,
          this.lacking.map(({ id }) => id),
        ),
        output,
      };
    } finally {
      rmSync(folder, { recursive: true, force: true });
    }
  }
}
