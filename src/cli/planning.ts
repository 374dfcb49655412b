import type { Command } from "commander";
import { findFights } from "../journal/fights";
import { resolveJournal } from "../journal/location";
import { optionNamesOf } from "../options";
import type { Plan } from "../plan/types";
import type { Fight } from "../report/sections";
import { type Policy, policyOf } from "../run/policy";
import { AWS_OPTIONS, type AwsFlags, type Connected } from "./aws-flags";
import type { Invocation } from "./command";
import { configOption, limitOption, readConfig } from "./flags";
import { addOptionFlags } from "./option-flags";

/** What `plan` and `apply` share. */
export interface PlanningFlags extends AwsFlags {
  readonly config: string;
  readonly limit?: number;
}

export function addPlanningFlags(command: Command): void {
  const elsewhere: readonly string[] = [...AWS_OPTIONS, "logLevel"];
  command.addOption(configOption());
  addOptionFlags(command, ...optionNamesOf("cli").filter((name) => !elsewhere.includes(name)));
  command.addOption(limitOption());
}

/** The mapping that `--config` names, with the flags over its settings. */
export function readPolicy({ flags, options, output }: Invocation<{ config: string }>): Policy {
  return policyOf(options, readConfig(flags.config, output));
}

export function fightsIn(
  plan: Plan,
  { journal }: Policy,
  { connection, control }: Connected,
): Promise<readonly Fight[]> {
  return findFights(connection, plan, resolveJournal(journal), control);
}
