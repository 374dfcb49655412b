import type * as Sdk from "@aws-sdk/client-organizations";
import { AwsError, hasCode } from "../../aws/calls/aws-error";
import type { Service } from "../../aws/calls/service";
import { messageOf, TagPolicyError } from "../../errors";

const LISTS_BY_PARENT = { perSecond: 5, burst: 8 };

export const ORGANIZATIONS: Service<typeof Sdk> = {
  names: ["organizations"],
  endpointId: "ORGANIZATIONS",
  iamPrefix: "organizations",
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- Loaded at the first call.
  load: () => require("@aws-sdk/client-organizations") as typeof Sdk,
  client: "OrganizationsClient",
  // Emulators answer a call that they lack with HTTP 500, and say so or send a page that is not JSON.
  final: /^NotAwsReply: HTTP 500|not (yet )?(been )?implemented/i,
  rates: {
    ListAccounts: { perSecond: 8, burst: 12 },
    ListAccountsForParent: LISTS_BY_PARENT,
    ListOrganizationalUnitsForParent: LISTS_BY_PARENT,
    ListParents: LISTS_BY_PARENT,
    ListTagsForResource: { perSecond: 10, burst: 15 },
  },
};

/** For `catch`: a failed call to Organizations ends the run, with `what` could not be read. */
export function rethrowUnread(what: string): (error: unknown) => never {
  return (error) => {
    if (!(error instanceof AwsError)) throw error;
    if (error.fault === "stopped") throw new TagPolicyError("stopped", error.message);
    const cause = hasCode(error, "AWSOrganizationsNotInUseException")
      ? "The account is in no organization."
      : `${messageOf(error)} Only the management account or a delegated administrator may read it.`;
    throw new TagPolicyError(
      "nothing-read",
      `${what} cannot be read, so no tag was changed. ${cause}`,
    );
  };
}
