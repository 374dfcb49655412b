import * as pulumi from "@pulumi/pulumi";
import { TagPolicyError } from "../../src/errors";
import type * as Accounts from "../../src/run/organization-accounts";
import { configFacts } from "./program-facts";
import type * as Config from "./stack-config";

/**
 * The active accounts that a policy with these options would work on, sorted by name. In a Pulumi
 * program it applies the stack's `aws:` config, as `TagPolicy` does. It also works outside one.
 */
export async function organizationAccounts(
  options: Accounts.OrganizationAccountsOptions = {},
): ReturnType<typeof Accounts.listChosenAccounts> {
  /* eslint-disable @typescript-eslint/no-require-imports -- Most programs never need these. */
  const { listChosenAccounts } = require("../../src/run/organization-accounts") as typeof Accounts;
  const { settingsOfStack } = require("./stack-config") as typeof Config;
  /* eslint-enable @typescript-eslint/no-require-imports */
  const config = pulumi.runtime.allConfig();
  try {
    const stack = settingsOfStack({ get: (key) => config[key] }, configFacts(config));
    return await listChosenAccounts(options, stack);
  } catch (error) {
    // Pulumi prints a RunError without a stack trace.
    throw error instanceof TagPolicyError ? new pulumi.RunError(error.message) : error;
  }
}
