import type { Context } from "../context";
import { query } from "../protocols/query";
import { Refusal, type Service } from "../service";

const HOUR = 3600;

function session(cx: Context) {
  const { RoleArn, RoleSessionName = "", DurationSeconds = HOUR } = cx.input;
  const seconds = Number(DurationSeconds);
  if (!/^[\w+=,.@-]{2,64}$/.test(RoleSessionName)) throw cx.invalid("Invalid RoleSessionName");
  // A chained role's session lasts an hour at most.
  if (seconds < 900 || seconds > (cx.serving.caller.role ? HOUR : 12 * HOUR)) {
    throw cx.invalid("The requested DurationSeconds is outside the limits for this session");
  }
  const started = cx.world.identities.startSession(RoleArn, RoleSessionName, seconds);
  return {
    Credentials: {
      AccessKeyId: started.accessKey,
      SecretAccessKey: "fake-secret-access-key",
      SessionToken: started.sessionToken,
      Expiration: new Date(started.expiresAt).toISOString(),
    },
    AssumedRoleUser: { Arn: started.arn, AssumedRoleId: `AROAFAKE:${RoleSessionName}` },
  };
}

/** A role's trust decides here, not the caller's policy. */
const iam = () => [];

export const sts: Service = {
  name: "sts",
  protocol: query,
  errors: { invalid: [400, "ValidationError"] },
  actions: {
    GetCallerIdentity: {
      iam,
      run: (cx) => ({ Account: cx.account, Arn: cx.serving.caller.arn, UserId: "AIDAFAKE" }),
    },
    AssumeRole: {
      iam,

      run(cx) {
        const role = cx.world.identities.roles.get(cx.input.RoleArn);
        const { arn, role: callerRole = arn } = cx.serving.caller;
        const trusted = role && (role.trusts?.includes(callerRole) ?? true);
        if (!trusted || (role.externalId && role.externalId !== cx.input.ExternalId)) {
          throw cx.denial("sts:AssumeRole", cx.input.RoleArn);
        }
        return session(cx);
      },
    },
    AssumeRoleWithWebIdentity: {
      iam,
      run(cx) {
        const token = cx.world.identities.roles.get(cx.input.RoleArn)?.webIdentityToken;
        if (!token) throw cx.denial("sts:AssumeRoleWithWebIdentity", cx.input.RoleArn);
        if (token !== cx.input.WebIdentityToken) {
          throw new Refusal([400, "InvalidIdentityToken"], "The token could not be validated");
        }
        return session(cx);
      },
    },
  },
};
