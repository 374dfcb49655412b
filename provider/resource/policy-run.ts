import type { ApplyResult } from "../../src/apply/types";
import type { Connection } from "../../src/aws/calls/connection";
import { connect } from "../../src/aws/identity/connect";
import type { AwsSettings } from "../../src/aws/identity/settings";
import { TagPolicyError } from "../../src/errors";
import { findFights, wasUndone } from "../../src/journal/fights";
import { resolveJournal } from "../../src/journal/location";
import { checkCap } from "../../src/plan/cap";
import type { Plan } from "../../src/plan/types";
import { describeUnread } from "../../src/report";
import type { Fight } from "../../src/report/sections";
import type { Readings } from "../../src/resources";
import { runApply } from "../../src/run/apply";
import { runPlan } from "../../src/run/plan";
import type { RunControl } from "../../src/scan/progress";
import { recordedFights, withoutFights, type WriteRecord } from "./fight-record";
import type { Inputs } from "./inputs";
import type { Reporter } from "./reporter";

export interface Request {
  readonly inputs: Inputs;
  readonly settings: AwsSettings;
  readonly reporter: Reporter;
  /** The account that the stack's state names. */
  readonly lastAccountId: string | undefined;
}

function controlOf({ inputs, reporter }: Request, signal: AbortSignal): RunControl {
  return { signal, timeout: inputs.timeout, ...reporter.hooks() };
}

export function checkSameAccount(
  last: string | undefined,
  now: string,
  { allowedAccountIds }: AwsSettings,
): void {
  if (last === undefined || last === now || allowedAccountIds?.includes(now)) return;
  throw new TagPolicyError(
    "wrong-account",
    `This policy belongs to account ${last}, but the credentials now lead to account ${now}. ` +
      `Nothing was written. Fix the credentials or, to move the policy, name ${now} in ` +
      "aws:allowedAccountIds or in the input aws.allowedAccountIds.",
  );
}

/** The checks on a whole plan. They follow its display, so that a refused plan can be read. */
function checkPlan(plan: Plan, { inputs, reporter }: Request): void {
  if (plan.unread.length > 0) {
    const unread = describeUnread(plan.unread).join("\n");
    if (inputs.strict) {
      throw new TagPolicyError(
        "nothing-read",
        `${unread}\nNothing was written, since strict is set. Fix the cause, or exclude these.`,
      );
    }
    reporter.warn(unread);
  }
  if (inputs.mode !== "audit") checkCap(plan, inputs.maxResources);
}

/** One policy's plan, from the scan that made it to the apply that carries it out. */
export class PolicyRun {
  private constructor(
    readonly request: Request,
    private readonly connection: Connection,
    readonly plan: Plan,
    private readonly journalFights: readonly Fight[],
    private readings: Readings | undefined,
  ) {}

  static async start(request: Request, signal: AbortSignal): Promise<PolicyRun> {
    const { inputs, settings, reporter } = request;
    const { mapping, kinds, regions, trustIndex } = inputs;
    const journal = resolveJournal(inputs.journal);
    const control = controlOf(request, signal);
    const connection = await connect(settings, control);
    try {
      checkSameAccount(request.lastAccountId, connection.accountId, settings);
      const { plan, readings } = await runPlan(
        connection,
        { mapping, kinds, regions, trustIndex },
        control,
      );
      reporter.plan(plan);
      const fights = await findFights(connection, plan, journal, control);
      reporter.fights(fights);
      checkPlan(plan, request);
      return new PolicyRun(request, connection, plan, fights, readings);
    } catch (error) {
      connection.close();
      throw error;
    }
  }

  get hasWrites(): boolean {
    return this.request.inputs.mode !== "audit" && this.plan.resources.length > 0;
  }

  /** Reports the fights that the stack's state knows of and the journal did not. */
  async reportFights(record: WriteRecord | undefined): Promise<void> {
    if (!record) return;
    const fights = withoutFights(recordedFights(this.plan, record), this.journalFights);
    if (fights.length === 0) return;
    const { inputs, reporter } = this.request;
    const journal = resolveJournal(inputs.journal);
    if (!(await wasUndone(this.connection, journal, record.run, { timeout: inputs.timeout }))) {
      reporter.fights(fights);
    }
  }

  /** For when another policy has written since the scan began. */
  forgetReads(): void {
    this.readings = undefined;
  }

  async apply(signal: AbortSignal): Promise<ApplyResult> {
    const { inputs, settings, reporter } = this.request;
    const { trustIndex, maxResources } = inputs;
    const result = await runApply(
      this.connection,
      this.plan,
      {
        journal: resolveJournal(inputs.journal),
        trustIndex,
        maxResources,
        readings: this.readings,
      },
      controlOf(this.request, signal),
    );
    reporter.result(result, { ...settings, region: this.connection.region });
    return result;
  }

  close(): void {
    this.connection.close();
  }
}
