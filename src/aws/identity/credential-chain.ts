import type { AssumeRoleRequest } from "@aws-sdk/client-sts";
import { fromIni } from "@aws-sdk/credential-provider-ini";
import { defaultProvider } from "@aws-sdk/credential-provider-node";
import type { AwsCredentialIdentity } from "@smithy/types";
import { signedBy, type Connection } from "../calls/connection";
import type { Context } from "../calls/context";
import { runCredentialProcess } from "./credential-process";
import { Credentials, type CredentialSource } from "./credentials";
import { mfaCodesFor } from "./mfa";
import { fromEnv, type Profile } from "./profile";
import type { WebIdentity } from "./settings";
import {
  assumeRole,
  assumeRoleWithToken,
  profileRoleRequest,
  roleRequest,
  tokenRequest,
} from "./sts";

const SOURCE_KEYS = /^(aws_access_key_id|role_arn|credential_|sso_|login_|web_identity_)/;

/** Where the settings lead, through every role on the way. */
export function sourceFor(connection: Connection): CredentialSource {
  let source = firstSource(connection);
  for (const role of connection.settings.assumeRoles ?? []) {
    const [signed, request] = [signedBy(connection, new Credentials(source)), roleRequest(role)];
    source = (context) => assumeRole(signed, context, request);
  }
  return source;
}

/**
 * In the order of Pulumi's AWS provider, so that both reach the same account. The JavaScript SDK
 * differs: it puts AWS_PROFILE above keys in the environment.
 */
function firstSource(connection: Connection): CredentialSource {
  const { keys, profile, webIdentity } = connection.settings;
  if (webIdentity) return fromWebIdentity(connection, webIdentity);
  if (keys) return fixed(keys);
  if (profile !== undefined) return fromProfile(connection);

  const accessKeyId = fromEnv("AWS_ACCESS_KEY_ID");
  const secretAccessKey = fromEnv("AWS_SECRET_ACCESS_KEY");
  if (accessKeyId && secretAccessKey) {
    return fixed({ accessKeyId, secretAccessKey, sessionToken: fromEnv("AWS_SESSION_TOKEN") });
  }
  const roleArn = fromEnv("AWS_ROLE_ARN");
  const webIdentityTokenFile = fromEnv("AWS_WEB_IDENTITY_TOKEN_FILE");
  if (roleArn && webIdentityTokenFile) {
    const sessionName = fromEnv("AWS_ROLE_SESSION_NAME");
    return fromWebIdentity(connection, { roleArn, webIdentityTokenFile, sessionName });
  }
  return fromProfile(connection);
}

export function fixed(keys: AwsCredentialIdentity): CredentialSource {
  return () => Promise.resolve({ ...keys });
}

function fromWebIdentity(connection: Connection, role: WebIdentity): CredentialSource {
  return async (context) => assumeRoleWithToken(connection, context, await tokenRequest(role));
}

type RoleAssumer = (
  source: AwsCredentialIdentity,
  request: AssumeRoleRequest,
  context: Context,
) => Promise<AwsCredentialIdentity>;

/** Profiles, SSO, credential processes, and the container's or instance's role. */
function fromProfile(connection: Connection): CredentialSource {
  const mfaCode = mfaCodesFor(connection);
  const assume: RoleAssumer = async (source, request, context) => {
    const { SerialNumber, RoleArn = "" } = request;
    const TokenCode = SerialNumber && (await mfaCode(SerialNumber, RoleArn, context));
    const signed = signedBy(connection, new Credentials(fixed(source)));
    return assumeRole(signed, context, { ...request, TokenCode });
  };
  return fromProcess(connection.profile, assume) ?? fromSdk(connection, assume);
}

/** Undefined unless the profile's credentials begin with a `credential_process`, by the SDK's order. */
function fromProcess({ chain }: Profile, assume: RoleAssumer): CredentialSource | undefined {
  const [first, ...roles] = chain.toReversed();
  const command = first?.credential_process;
  const sources = roles.length > 0 ? chain.slice(1) : chain;
  const hasKeys = sources.some(
    (values) => values.aws_access_key_id && values.aws_secret_access_key,
  );
  const hasRole =
    first?.role_arn &&
    (first.source_profile ?? first.credential_source ?? first.web_identity_token_file);
  if (command === undefined || hasKeys || hasRole) return undefined;
  return async (context) => {
    let keys = await runCredentialProcess(command, context.signal);
    for (const role of roles) keys = await assume(keys, profileRoleRequest(role), context);
    return keys;
  };
}

function fromSdk(connection: Connection, assume: RoleAssumer): CredentialSource {
  const { settings, profile, transport } = connection;
  const ignore = (): void => undefined;
  // The SDK's chain passes over a profile that fails, on to a role that may be another account's.
  const hasSource = Object.keys(profile.values).some((key) => SOURCE_KEYS.test(key));
  return (context) =>
    (hasSource ? fromIni : defaultProvider)({
      profile: profile.name,
      configFilepath: settings.sharedConfigFile,
      filepath: settings.sharedCredentialsFile,
      ignoreCache: true,
      clientConfig: { requestHandler: transport },
      // Its one warning, that a profile is used although keys are set, describes what was asked.
      logger: { debug: ignore, info: ignore, warn: ignore, error: ignore },
      // `assume` asks for the code, once the source's credentials are there.
      mfaCodeProvider: () => Promise.resolve(""),
      roleAssumer: (source, request) => assume(source, request, context),
      roleAssumerWithWebIdentity: (request) => assumeRoleWithToken(connection, context, request),
    })();
}
