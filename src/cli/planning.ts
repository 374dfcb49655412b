import type { Command } from "commander";
import { optionNamesOf } from "../options";
import { type Policy, policyOf } from "../run/policy";
import { AWS_OPTIONS, type AwsFlags } from "./aws-flags";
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
