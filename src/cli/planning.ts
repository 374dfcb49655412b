import type { Command } from "commander";
import type { Mapping } from "../mapping/types";
import { parseCap } from "../reconcile/cap";
import { findFights } from "../reconcile/fights";
import { resolveJournal } from "../reconcile/journal/location";
import { makePlan } from "../reconcile/plan";
import type { Plan } from "../reconcile/types";
import type { Fight } from "../report/sections";
import type { AwsFlags, Connection } from "./connection";
import {
  addScanFlags,
  checkKinds,
  configOption,
  journalOption,
  limitOption,
  type ScanFlags,
  textOption,
} from "./flags";

/** What `plan` and `apply` share. */
export interface PlanningFlags extends AwsFlags, ScanFlags {
  readonly config: string;
  readonly maxResources?: string;
  readonly trustIndex?: true;
  readonly journal?: string;
  readonly limit?: number;
}

export function addPlanningFlags(command: Command): void {
  command.addOption(configOption());
  addScanFlags(command);
  command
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
  if (flags.maxResources !== undefined) parseCap(flags.maxResources);
  resolveJournal(flags.journal);
}

export function scan(
  mapping: Mapping,
  { kinds, regions, trustIndex }: PlanningFlags,
  { session, control }: Connection,
): Promise<Plan> {
  return makePlan(session, { mapping, kinds, regions, trustIndex }, control);
}

export function fightsIn(
  plan: Plan,
  flags: PlanningFlags,
  { session, control }: Connection,
): Promise<readonly Fight[]> {
  return findFights(session, plan, resolveJournal(flags.journal), control);
}
