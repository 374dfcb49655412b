import { withContext } from "../aws/context";
import type { Session } from "../aws/session";
import type { Change } from "../rules/types";
import { JournalReader } from "./journal/reader";
import { nameOf, refOf } from "./refs";
import type { Plan, ResourceRef, RunControl } from "./types";

/** More than one, because each policy of a stack journals a run of its own. */
const RUNS_COMPARED = 3;
/** A first rollout leaves thousands of objects in a bucket, too many to fetch for every preview. */
const PARTS_COMPARED = 10;

/** Pending changes that a recent run already made, so that something else keeps reverting them. */
export async function findFights(
  session: Session,
  plan: Plan,
  journal: string,
  control?: RunControl,
): Promise<(ResourceRef & { change: Change })[]> {
  if (plan.resources.length === 0) return [];
  const written = new Map<string, string | null>();
  await withContext(control, async (context) => {
    let compared = 0;
    for await (const run of new JournalReader(session, context, journal, PARTS_COMPARED).runs()) {
      // After an undo the same changes are pending again, and nobody is fighting.
      if (run.undoes !== undefined) return;
      for (const resource of run.resources) {
        for (const { key, newValue } of resource.changes) {
          if (!written.has(nameOf(resource, key))) written.set(nameOf(resource, key), newValue);
        }
      }
      if (++compared === RUNS_COMPARED) return;
    }
  }).catch(() => {
    // A hint is no reason to fail a preview, whose role may not even read the journal.
  });
  return plan.resources.flatMap((resource) =>
    resource.changes
      .filter(({ key, newValue }) => written.get(nameOf(resource, key)) === newValue)
      .map((change) => ({ ...refOf(resource), change })),
  );
}

/** After an undo the same changes are pending again, and nobody is fighting. */
export function wasUndone(
  session: Session,
  journal: string,
  run: string,
  control?: RunControl,
): Promise<boolean> {
  return withContext(control, (context) =>
    new JournalReader(session, context, journal, 1).wasUndone(run),
  ).catch(() => false);
}
