/** What a failed call means for the run. */
export type Fault =
  | "gone"
  | "busy"
  | "denied"
  /** The endpoint does not offer the call. */
  | "unsupported"
  /** Any other answer that a retry would not change. */
  | "refused"
  /** Faults or throttling outlasted the retries. */
  | "unavailable"
  /** The read that a write rests on is out of date: read again and decide afresh. */
  | "stale"
  /** The run was cancelled, met its deadline or lost its credentials. */
  | "stopped";

export interface AwsErrorDetails {
  /** The SDK's name for the error, such as `NoSuchTagSet`. */
  readonly code?: string;
  readonly iamAction?: string;
  /** A policy forbids the call outright, so no other call may stand in for it. */
  readonly explicitDeny?: boolean;
  /** An attempt got no clear answer, so AWS may have carried it out. */
  readonly mayHaveLanded?: boolean;
}

export class AwsError extends Error {
  override readonly name = "AwsError";

  constructor(
    readonly fault: Fault,
    message: string,
    readonly details: AwsErrorDetails = {},
  ) {
    super(message);
  }
}

export function hasFault(error: unknown, ...faults: Fault[]): error is AwsError {
  return error instanceof AwsError && faults.includes(error.fault);
}

export function hasCode(error: unknown, code: string): error is AwsError {
  return error instanceof AwsError && error.details.code === code;
}
