import type { UserIdentity } from "./record";

/** Whether the sessions of this role are named after people. */
export type IsPerson = (roleName: string) => boolean;

export type Caller = { readonly name: string } | { readonly unknown: string };

const IDENTITY_CENTER = /^AWSReservedSSO_/;
/** These call with the credentials that they were given. Other services bring their own role. */
const ACTS_FOR_CALLER = /^((cloudformation|servicecatalog|signin)\.amazonaws\.com|AWS Internal)$/;

/** Who made a call. The first case that fits decides. */
export function callerOf(identity: UserIdentity, isPerson: IsPerson): Caller {
  const { type, arn = "", userName, invokedBy, sessionContext } = identity;
  const [, first, session] = arn.split("/");
  // `sessionIssuer` can be empty, but a session's ARN names its role too.
  const role = type === "AssumedRole" && (first ?? sessionContext?.sessionIssuer?.userName);

  if (sessionContext?.sourceIdentity) return { name: sessionContext.sourceIdentity };
  if (type === "IAMUser" && userName) return { name: userName };
  if (type === "FederatedUser" && first) return { name: first };
  if (role && session && (IDENTITY_CENTER.test(role) || isPerson(role))) return { name: session };
  const isService =
    type === "AWSService" ||
    (role && role.startsWith("AWSServiceRoleFor")) ||
    (invokedBy && !ACTS_FOR_CALLER.test(invokedBy));
  if (isService) return { unknown: `it was created by ${invokedBy ?? "an AWS service"}` };
  // The caller picks a session's name, so it is a claim, and often noise.
  if (role) return { name: role };
  if (type === "Root") return { name: "root" };
  return { unknown: "its create event names no user or role" };
}
