import { z } from "zod";
import type * as Identity from "../aws/identity/connect";
import type { AwsSettings } from "../aws/identity/settings";
import type { OptionsOf } from "../options";
import { fields, validate } from "../options/fields";
import type { OrganizationChoice } from "../options/organization";
import { readOrganization } from "./organization/accounts";
import { awsSettingsOf, parseOptions } from "./policy";

/** These mean what they mean in a policy. */
export interface OrganizationAccountsOptions extends Pick<
  OptionsOf<"core">,
  "aws" | "retry" | "timeout"
> {
  /** No role is assumed, so none need be named. Default: every active account. */
  readonly organization?: Partial<OrganizationChoice>;
}

const names = fields({
  organization: z.looseObject({}),
  aws: z.unknown(),
  retry: z.unknown(),
  timeout: z.unknown(),
}).partial();

/** The active accounts that a policy with these options would work on, sorted by name. */
export async function listChosenAccounts(
  given: OrganizationAccountsOptions,
  known?: AwsSettings,
): Promise<{ accountId: string; name: string }[]> {
  validate(names, given);
  const organization = { ...given.organization, role: given.organization?.role ?? "unused" };
  const options = parseOptions("core", { ...given, organization });
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- An import loads no AWS package.
  const { withConnection } = require("../aws/identity/connect") as typeof Identity;
  const { chosen } = await withConnection(awsSettingsOf(options, known), options, (caller) =>
    readOrganization(caller, { organization: options.organization ?? {} }, options),
  );
  return [...chosen];
}
