import { many } from "./service";
import type { Call, CallMatcher, Fault, Injection, OneOrMany } from "./types";

function among(wanted: OneOrMany<string> | RegExp | undefined, ...actual: readonly string[]) {
  if (wanted === undefined) return true;
  // Not `instanceof RegExp`, which fails across jest's realms.
  if (typeof wanted === "object" && "test" in wanted) return actual.some((one) => wanted.test(one));
  return many(wanted).some((one) => actual.includes(one));
}

export function matches(matcher: CallMatcher, call: Call): boolean {
  return (
    among(matcher.service, call.service) &&
    among(matcher.action, call.action) &&
    among(matcher.region, call.region) &&
    among(matcher.account, call.account) &&
    among(matcher.id, ...call.ids) &&
    (matcher.write ?? call.write) === call.write &&
    (matcher.when?.(call) ?? true)
  );
}

interface Armed {
  readonly fault: Fault;
  readonly onHit: (call: Call) => void;
  seen: number;
  hits: number;
}

export class Faults {
  private readonly armed = new Set<Armed>();

  inject(fault: Fault): Injection {
    let onHit: Armed["onHit"] = () => undefined;
    const reached = new Promise<Call>((resolve) => (onHit = resolve));
    const armed = { fault, onHit, seen: 0, hits: 0 };
    this.armed.add(armed);
    return {
      get hits() {
        return armed.hits;
      },
      reached,
      remove: () => this.armed.delete(armed),
    };
  }

  clear() {
    this.armed.clear();
  }

  /** The faults that hit this call, in the order of their injection. */
  strike(call: Call): Fault[] {
    const hitting: Fault[] = [];
    for (const armed of this.armed) {
      const { skip = 0, times = Infinity } = armed.fault;
      if (armed.hits >= times || !matches(armed.fault, call) || armed.seen++ < skip) continue;
      armed.hits += 1;
      armed.onHit(call);
      hitting.push(armed.fault);
    }
    return hitting;
  }
}
