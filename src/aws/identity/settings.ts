import type { Bounds } from "../calls/bounds";

export interface AssumeRole {
  readonly roleArn: string;
  readonly externalId?: string;
  readonly sessionName?: string;
  /** Such as `"1h30m"`. */
  readonly duration?: string;
  readonly policy?: string;
  readonly policyArns?: readonly string[];
  readonly sourceIdentity?: string;
  readonly tags?: Readonly<Record<string, string>>;
  readonly transitiveTagKeys?: readonly string[];
}

export interface WebIdentity extends Pick<
  AssumeRole,
  "roleArn" | "sessionName" | "duration" | "policy" | "policyArns"
> {
  readonly webIdentityToken?: string;
  readonly webIdentityTokenFile?: string;
}

export interface RetrySettings {
  /** Attempts for a transient fault, the first included. Default: 3. */
  readonly maxAttempts?: number;
  /** The longest wait between attempts. Default: `"20s"`. */
  readonly maxBackoff?: string;
  /** Error codes to retry, besides the SDK's. */
  readonly codes?: readonly string[];
}

/** How to reach an account. Whatever is unset comes from the environment, as in the AWS CLI. */
export interface AwsSettings {
  readonly region?: string;
  /** The managed regions. The first stands in when neither `region` nor the environment names one. */
  readonly regions?: readonly string[] | "all";
  readonly profile?: string;
  readonly keys?: {
    readonly accessKeyId: string;
    readonly secretAccessKey: string;
    readonly sessionToken?: string;
  };
  readonly webIdentity?: WebIdentity;
  /** Assumed in order, each with the credentials of the one before. */
  readonly assumeRoles?: readonly AssumeRole[];
  readonly sharedConfigFile?: string;
  readonly sharedCredentialsFile?: string;
  readonly allowedAccountIds?: readonly string[];
  readonly forbiddenAccountIds?: readonly string[];
  /** URLs by service, named as in `aws:endpoints`. */
  readonly endpoints?: Readonly<Record<string, string>>;
  readonly stsRegion?: string;
  readonly useFipsEndpoint?: boolean;
  readonly useDualstackEndpoint?: boolean;
  readonly httpProxy?: string;
  readonly httpsProxy?: string;
  readonly noProxy?: string;
  /** Path of a PEM file. */
  readonly caBundle?: string;
  /** Asks the user for the code of a profile's `mfa_serial`. */
  readonly askMfaCode?: (device: string, signal: AbortSignal) => Promise<string>;
  readonly retry?: RetrySettings;
  readonly bounds?: Partial<Bounds>;
}
