import { hasFault } from "../../aws/calls/aws-error";
import type { Scope } from "../../aws/calls/scope";
import { chunks, remembered } from "../../lists";
import type { Kind, Listed } from "./kind";
import { collect } from "./request";

type Pages = AsyncIterable<readonly Listed[]>;

interface Outcome {
  readonly found: readonly Listed[];
  readonly failure?: { readonly error: unknown };
}

const PARENTS_AT_ONCE = 16;

/** By the signal of the scan, which ends with it, and then by kind and region. */
const outcomes = new WeakMap<AbortSignal, Map<string, Promise<Outcome>>>();

/** Lists a kind once in a scan, however many kinds are listed per resource of it. */
export async function* listOnce(aws: Scope, kind: string, list: () => Pages): Pages {
  const { signal } = aws.context;
  const ofScan = outcomes.get(signal) ?? new Map<string, Promise<Outcome>>();
  outcomes.set(signal, ofScan);
  const { found, failure } = await remembered(ofScan, `${kind} ${aws.region}`, () =>
    outcomeOf(list()),
  );
  yield found;
  if (failure) throw failure.error;
}

/** A failure for one parent, or in the parents' own list, is thrown after all that could be found. */
export async function* listPerParent(
  aws: Scope,
  per: Kind,
  list: (parent: Listed) => Pages,
): Pages {
  const parents = await outcomeOf(per.list(aws));
  let { failure } = parents;
  for (const some of chunks(parents.found, PARENTS_AT_ONCE)) {
    for (const children of await Promise.all(some.map((parent) => outcomeOf(list(parent))))) {
      yield children.found;
      if (!hasFault(children.failure?.error, "gone")) failure ??= children.failure;
    }
  }
  if (failure) throw failure.error;
}

async function outcomeOf(pages: Pages): Promise<Outcome> {
  const found: Listed[] = [];
  try {
    return { found: await collect(pages, found) };
  } catch (error) {
    return { found, failure: { error } };
  }
}
