import type { Action, PublishedRate } from "./service";
import type { Call, FakeAwsOptions } from "./types";

export function publishedRateOf({ rate }: Action, call: Pick<Call, "input">) {
  return typeof rate === "function" ? rate(call.input) : rate;
}

/** Calls that draw on the same token bucket have the same key. */
export function bucketKeyOf(
  call: Pick<Call, "account" | "region" | "service" | "action">,
  rate: PublishedRate,
) {
  return `${call.account} ${call.region} ${call.service}:${rate.shared ?? call.action}`;
}

export class Rates {
  private readonly buckets = new Map<string, { tokens: number; at: number }>();

  constructor(private readonly rates: FakeAwsOptions["rates"]) {}

  /** Takes a token for the call, if it has a rate and there is one. */
  admit(call: Call, action: Action): boolean {
    const rate =
      this.rates === "published"
        ? publishedRateOf(action, call)
        : this.rates?.[`${call.service}:${call.action}`];
    if (!rate) return true;
    const { perSecond, burst = perSecond } = rate;
    const key = bucketKeyOf(call, rate);
    const now = performance.now();
    const last = this.buckets.get(key) ?? { tokens: burst, at: now };
    const tokens = Math.min(burst, last.tokens + ((now - last.at) / 1000) * perSecond);
    const admitted = tokens >= 1;
    this.buckets.set(key, { tokens: admitted ? tokens - 1 : tokens, at: now });
    return admitted;
  }
}
