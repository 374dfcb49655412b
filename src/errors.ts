export type ErrorCode =
  | "invalid-mapping"
  | "invalid-input"
  | "no-credentials"
  | "no-region"
  | "wrong-account"
  | "nothing-read"
  | "too-many-changes"
  | "journal"
  | "stopped";

/** A problem that the user can fix. Its message names the cause and the next step. */
export class TagPolicyError extends Error {
  override readonly name = "TagPolicyError";

  constructor(
    readonly code: ErrorCode,
    message: string,
    options?: ErrorOptions,
  ) {
    super(message, options);
  }
}

export function messageOf(error: unknown): string {
  // Not `instanceof Error`: Node's own errors can come from another realm.
  const message = (error as { message?: unknown } | null | undefined)?.message;
  return typeof message === "string" ? message : String(error);
}
