import type { Command } from "commander";
import { findFights } from "../journal/fights";
import { resolveJournal } from "../journal/location";
import type { Mapping } from "../mapping/types";
import { parseCap } from "../plan/cap";
import type { Plan } from "../plan/types";
import type { Fight } from "../report/sections";
import { runPlan, type Planned } from "../run/plan";
import { regionsIn } from "../run/resources";
import { resolveCosts } from "../sources/costs/location";
import type { AwsFlags, Connected } from "./aws-flags";
import {
  addScanFlags,
  checkKinds,
  configOption,
  costsOption,
  journalOption,
  limitOption,
  type ScanFlags,
  textOption,
} from "./flags";

/** What `plan` and `apply` share. */
export interface PlanningFlags extends AwsFlags, ScanFlags {
  readonly config: string;
  readonly resources?: readonly string[];
  readonly costs?: string;
  readonly maxResources?: string;
  readonly trustIndex?: true;
  readonly journal?: string;
  readonly limit?: number;
}

/** A comma starts another only before `arn:`, as the name of an IAM role can hold one. */
function parseArns(text: string, earlier: readonly string[] = []): string[] {
  return [...earlier, ...text.trim().split(/\s*[,\n]\s*(?=arn:)/)];
}

export function addPlanningFlags(command: Command): void {
  command.addOption(configOption());
  addScanFlags(command);
  command
    .option("--resources <arn,arn>", "only these resources; repeat it for more", parseArns)
    .addOption(costsOption())
    .addOption(
      textOption(
        "--max-resources <cap>",
        "fail if more would change: a count, or 10% of those scanned",
      ),
    )
    .option("--trust-index", "add missing tags on the tagging index's word, without a direct read")
    .addOption(journalOption())
    .addOption(limitOption());
}

export function checkPlanningFlags(flags: PlanningFlags): void {
  checkKinds(flags);
  regionsIn(flags.resources);
  if (flags.maxResources !== undefined) parseCap(flags.maxResources);
  if (flags.costs !== undefined) resolveCosts(flags.costs);
  resolveJournal(flags.journal);
}

export function scan(
  mapping: Mapping,
  { kinds, regions, resources, costs, trustIndex }: PlanningFlags,
  { connection, control }: Connected,
): Promise<Planned> {
  return runPlan(connection, { mapping, kinds, regions, resources, costs, trustIndex }, control);
}

export function fightsIn(
  plan: Plan,
  flags: PlanningFlags,
  { connection, control }: Connected,
): Promise<readonly Fight[]> {
  return findFights(connection, plan, resolveJournal(flags.journal), control);
}
