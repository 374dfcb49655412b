import type { Call, ServiceName } from "../test/support/fake-aws";
import { bucketKeyOf, publishedRateOf } from "../test/support/fake-aws/rates";
import type { Service } from "../test/support/fake-aws/service";
import { DERIVED, SERVICES } from "../test/support/fake-aws/services";

export type Counted = Pick<Call, "service" | "action" | "account" | "region" | "input">;

function actionOf(service: ServiceName, action: string) {
  const has = ({ name, actions }: Service) => name === service && action in actions;
  return (SERVICES.find(has) ?? DERIVED.services.find(has))!.actions[action]!;
}

/** The least time in which the published rates admit these calls: that of the fullest bucket. */
export function rateFloor(calls: readonly Counted[]): number {
  const counts = new Map<string, number>();
  let seconds = 0;
  for (const call of calls) {
    const rate = publishedRateOf(actionOf(call.service, call.action), call);
    if (!rate) continue;
    const key = bucketKeyOf(call, rate);
    const count = (counts.get(key) ?? 0) + 1;
    counts.set(key, count);
    seconds = Math.max(seconds, (count - (rate.burst ?? rate.perSecond)) / rate.perSecond);
  }
  return seconds;
}
