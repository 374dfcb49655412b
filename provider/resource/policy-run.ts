import type { ApplyResult } from "../../src/apply/types";
import type { Connection } from "../../src/aws/calls/connection";
import { connect } from "../../src/aws/identity/connect";
import type { AwsSettings } from "../../src/aws/identity/settings";
import { TagPolicyError } from "../../src/errors";
import { type Fight, findFights, wasUndone } from "../../src/journal/fights";
import { resolveJournal } from "../../src/journal/location";
import { checkCap } from "../../src/plan/cap";
import type { Plan } from "../../src/plan/types";
import { describeUnread } from "../../src/report";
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
  /** Throws if the credentials lead to an account that this run must leave alone. */
  readonly checkAccount: (accountId: string) => void;
  /** A preview's plan, which spares the scan. */
  readonly keptPlan?: (connection: Connection) => Plan | undefined;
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

/** One policy's plan, from the scan or preview that made it to the apply that carries it out. */
export class PolicyRun {
  private constructor(
    readonly request: Request,
    private readonly connection: Connection,
    readonly plan: Plan,
    /** Undefined for a kept plan, whose preview has reported the fights. */
    private readonly journalFights?: readonly Fight[],
    private readings?: Readings,
  ) {}

  /** Gets the plan and shows it. */
  static async start(request: Request, signal: AbortSignal): Promise<PolicyRun> {
    const { inputs, settings, reporter } = request;
    const { mapping, kinds, regions, trustIndex, costs } = inputs;
    const journal = resolveJournal(inputs.journal);
    const control = controlOf(request, signal);
    const connection = await connect(settings, control);
    try {
      request.checkAccount(connection.accountId);
      const kept = request.keptPlan?.(connection);
      if (kept) {
        reporter.plan(kept);
        return new PolicyRun(request, connection, kept);
      }
      const options = { mapping, kinds, regions, trustIndex, costs };
      const { plan, readings } = await runPlan(connection, options, control);
      reporter.plan(plan);
      const fights = await findFights(connection, plan, journal, control);
      reporter.fights(fights);
      return new PolicyRun(request, connection, plan, fights, readings);
    } catch (error) {
      connection.close();
      throw error;
    }
  }

  get isScanned(): boolean {
    return this.journalFights !== undefined;
  }

  get hasWrites(): boolean {
    return this.request.inputs.mode !== "audit" && this.plan.resources.length > 0;
  }

  /** The checks on a whole plan. They follow its display, so that a refused plan can be read. */
  checkPlan(): void {
    const { plan } = this;
    const { inputs, reporter } = this.request;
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

  /** Reports the fights that the stack's state knows of and the journal did not. */
  async reportFights(record: WriteRecord | undefined): Promise<void> {
    if (!record || !this.journalFights) return;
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
