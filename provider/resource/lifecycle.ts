import type * as pulumi from "@pulumi/pulumi";
import type { ApplyResult } from "../../src/apply/types";
import { AwsError } from "../../src/aws/calls/aws-error";
import { TagPolicyError } from "../../src/errors";
import { digestOf } from "./digest";
import type { Log } from "./engine-log";
import { recordOf } from "./fight-record";
import { factsIn, holdsUnknown, INPUT_NAMES, parseInputs } from "./inputs";
import { failureOf, hasFailed, outputsOf } from "./outcome";
import { checkSameAccount, PolicyRun } from "./policy-run";
import type { ProgramFacts } from "./program-facts";
import { Reporter } from "./reporter";
import { Signals } from "./signals";
import { overridden, settingsOfStack, type StackConfig } from "./stack-config";
import {
  checkedInputs,
  checkVersion,
  policyKeyOf,
  type Properties,
  settingsDigestOf,
  STATE_VERSION,
} from "./state";

/** Plain text, not an unknown value: a saved plan that holds it then matches no real plan. */
const NOT_KNOWN_YET = "cannot be known yet";

interface Checked {
  readonly run: PolicyRun;
  readonly inputs: Properties;
  /** Set while the plan may still be applied. */
  open: boolean;
}

function failureFrom(error: unknown): pulumi.dynamic.CheckResult<Properties> {
  // Anything thrown is shown with its stack trace, which helps only with a bug.
  if (!(error instanceof TagPolicyError || error instanceof AwsError)) throw error;
  // With a property named, the engine would print its whole value.
  return { inputs: {}, failures: [{ property: "", reason: error.message }] };
}

function identityOf(inputs: Properties): string {
  return digestOf([settingsDigestOf(inputs), inputs.plan]);
}

/**
 * Every TagPolicy of a stack, for one preview or update.
 *
 * The engine shows and saves only what `check` returns, and skips `diff` on a create. So `check`
 * scans and plans, and keeps the plan here. `diff` decides from it, and `create` and `update` apply
 * it. None of them ever plans by itself.
 */
export class Lifecycle {
  private readonly checked = new Map<string, Checked>();
  /** The end of the queue of applies, by account. */
  private readonly applies = new Map<string, Promise<unknown>>();

  constructor(
    private readonly config: StackConfig | undefined,
    private readonly log: Log,
    private readonly signals = new Signals(),
  ) {}

  async check(olds: Properties, news: Properties): Promise<pulumi.dynamic.CheckResult<Properties>> {
    try {
      const facts = factsIn(news);
      // Before a replace the engine checks again, without the state and without the saved plan.
      const earlier = this.checked.get(policyKeyOf(facts.urn));
      return { inputs: { ...(earlier?.inputs ?? (await this.plan(facts, olds, news))) } };
    } catch (error) {
      return failureFrom(error);
    }
  }

  async diff(olds: Properties, news: Properties): Promise<pulumi.dynamic.DiffResult> {
    if (news.plan === NOT_KNOWN_YET) return { changes: true };
    const run = this.checked.get(news.__planned?.policy ?? "")?.run;
    // A refresh passes the stored inputs, whose plan is past.
    if (!run) return { changes: false };
    await run.reportFights(olds.__applied?.written);
    await run.request.reporter.flush();
    return { changes: run.hasWrites || olds.__applied?.settings !== settingsDigestOf(news) };
  }

  /** Serves `create` and `update`. Returns the outputs. */
  async apply(id: string, olds: Properties, news: Properties): Promise<Properties> {
    const policy = news.__planned?.policy ?? "";
    const run = this.take(policy, news);
    const { inputs, reporter } = run.request;
    const result = run.hasWrites ? await this.applyInTurn(run) : undefined;
    const failed = result !== undefined && hasFailed(result, inputs.strict);
    if (!failed && result?.results.some(({ outcome }) => outcome === "unread")) {
      reporter.warn("Some resources could not be read before their write, and were left alone.");
    }
    await reporter.flush();

    const written = (result && recordOf(result)) ?? olds.__applied?.written;
    const outputs = {
      ...outputsOf(run.plan, result),
      __applied: {
        version: STATE_VERSION,
        policy,
        ...(failed ? {} : { settings: settingsDigestOf(news) }),
        ...(written ? { written } : {}),
      },
    };
    if (!failed) return outputs;
    // These fields make the engine keep the state. Without `__provider` it could not load it again.
    const reason = failureOf(result);
    const properties = { ...outputs, __provider: news.__provider };
    throw Object.assign(new Error(reason), { id, properties, reasons: [reason] });
  }

  /** Changes no tag. Under `up --replace` it is the only handler that is told the old account. */
  remove(olds: Properties): void {
    const successor = this.checked.get(olds.__applied?.policy ?? "");
    if (!successor?.open) return;
    const { plan, request } = successor.run;
    checkSameAccount(olds.accountId, plan.accountId, request.settings);
  }

  private async plan(facts: ProgramFacts, olds: Properties, news: Properties): Promise<Properties> {
    let reporter = new Reporter(this.log, facts);
    try {
      checkVersion(olds);
      const stack = settingsOfStack(this.config, facts);
      const unknown = INPUT_NAMES.filter((name) => holdsUnknown(news[name]));
      if (unknown.length > 0) {
        reporter.unknownPlan(unknown);
        return { ...olds, plan: NOT_KNOWN_YET };
      }

      const warnings: string[] = [];
      const inputs = parseInputs(news, (warning) => warnings.push(warning));
      reporter = new Reporter(this.log, facts, inputs);
      for (const warning of warnings) reporter.warn(warning);
      const settings = {
        ...overridden(stack, inputs.aws),
        retry: inputs.retry,
        regions: inputs.regions,
      };
      const request = { inputs, settings, reporter, lastAccountId: olds.accountId };
      const run = await this.signals.during((signal) => PolicyRun.start(request, signal));
      if (facts.preview || !run.hasWrites) run.close();

      const policy = policyKeyOf(facts.urn);
      const checked = checkedInputs(policy, olds, inputs, run.plan);
      this.checked.set(policy, { run, inputs: checked, open: !facts.preview });
      return checked;
    } catch (error) {
      if (error instanceof TagPolicyError) reporter.refusal(error.message);
      throw error;
    } finally {
      await reporter.flush();
    }
  }

  /** The run that `check` planned for exactly these inputs. It can be taken once. */
  private take(policy: string, news: Properties): PolicyRun {
    const checked = this.checked.get(policy);
    if (!checked?.open || identityOf(checked.inputs) !== identityOf(news)) {
      throw new TagPolicyError(
        "invalid-input",
        "These inputs are not the ones that TagPolicy planned in this run, so nothing was " +
          "written. Run pulumi up again; if a policy pack remediates this resource, exempt it.",
      );
    }
    checked.open = false;
    return checked.run;
  }

  /** One policy at a time per account: two that each put a bucket's whole tag set would race. */
  private applyInTurn(run: PolicyRun): Promise<ApplyResult> {
    const { accountId } = run.plan;
    const before = this.applies.get(accountId);
    const turn = async (): Promise<ApplyResult> => {
      if (before) {
        await before;
        run.forgetReads();
      }
      try {
        return await this.signals.during((signal) => run.apply(signal));
      } finally {
        run.close();
      }
    };
    const result = turn();
    this.applies.set(accountId, Promise.allSettled([result]));
    return result;
  }
}
