import { StandardRetryStrategy } from "@smithy/core/retry";
import { parseDuration } from "../../duration";
import { TagPolicyError } from "../../errors";
import type { RetrySettings } from "../identity/settings";
import type { Bounds } from "./bounds";

export interface RetryPolicy {
  readonly maxAttempts: number;
  readonly maxBackoffMs: number;
  readonly codes: readonly string[];
}

/** The SDK's own bases. */
const BASE_DELAY_MS = { transient: 50, throttled: 1000 };

export function retryPolicyOf(settings: RetrySettings = {}): RetryPolicy {
  const { maxAttempts = 3, maxBackoff = "20s", codes = [] } = settings;
  if (!Number.isInteger(maxAttempts) || maxAttempts < 1) {
    throw new TagPolicyError(
      "invalid-input",
      `retry.maxAttempts is ${JSON.stringify(maxAttempts)}. Give a whole number, 1 or more.`,
    );
  }
  return { maxAttempts, maxBackoffMs: parseDuration(maxBackoff, "retry.maxBackoff"), codes };
}

/**
 * The SDK's strategy counts attempts and holds the retry bucket. Its own wait is switched off,
 * because that heeds neither a cancel, nor a deadline, nor another longest back-off.
 */
export function createRetryStrategy({ maxAttempts }: RetryPolicy): StandardRetryStrategy {
  const backoff = { computeNextBackoffDelay: () => 0, setDelayBase: () => undefined };
  return new StandardRetryStrategy({ maxAttempts, backoff });
}

export function backoffMs(
  policy: RetryPolicy,
  cause: keyof typeof BASE_DELAY_MS,
  retriesSoFar: number,
): number {
  return Math.random() * Math.min(policy.maxBackoffMs, BASE_DELAY_MS[cause] * 2 ** retriesSoFar);
}

const MOST_CONTENDED_TRIES = 12;
const FIRST_CONTENDED_WAIT_MS = 250;
const LONGEST_CONTENDED_WAIT_MS = 2000;

/** The waits for one resource that another write holds. */
export class Contention {
  private tries = 0;
  private since: number | undefined;

  constructor(private readonly limits: { readonly retry: RetryPolicy; readonly bounds: Bounds }) {}

  /** How long to wait before the next try, unless there is to be none. */
  nextWait({ deadline }: { readonly deadline: number }): number | undefined {
    const { retry, bounds } = this.limits;
    const now = performance.now();
    this.since ??= now;
    const longest = Math.min(
      retry.maxBackoffMs,
      LONGEST_CONTENDED_WAIT_MS,
      FIRST_CONTENDED_WAIT_MS * 2 ** this.tries++,
    );
    const wait = (longest * (1 + Math.random())) / 2;
    const isInTime = now + wait < Math.min(deadline, this.since + bounds.contention);
    return isInTime && this.tries < MOST_CONTENDED_TRIES ? wait : undefined;
  }
}
