import type { Connection } from "../aws/calls/connection";
import { withScope } from "../aws/calls/scope";
import type { Controller } from "../plan/controllers";
import type { Plan } from "../plan/types";
import { nameOf, refOf, type ResourceRef } from "../resources";
import type { Change } from "../rules/types";
import type { RunControl } from "../scan/progress";
import { JournalReader } from "./reader";

/** More than one, because each policy of a stack journals a run of its own. */
const RUNS_COMPARED = 3;
/** A first rollout leaves thousands of objects in a bucket, too many to fetch for every preview. */
const PARTS_COMPARED = 10;

/** A change that is pending again after a recent run wrote it. */
export interface Fight extends ResourceRef {
  readonly change: Change;
  readonly controller?: Controller;
  /** The CloudFormation stack that its own tags name. */
  readonly stack?: string;
}

/** Every pending change, as the fight that it is if it was written before. */
export function possibleFights({ resources }: Pick<Plan, "resources">): Fight[] {
  return resources.flatMap(({ controller, stack, changes, ...ref }) =>
    changes.map((change) => ({
      ...refOf(ref),
      change,
      ...(controller && { controller }),
      ...(stack && { stack }),
    })),
  );
}

/** Pending changes that a recent run already made, so that something else keeps reverting them. */
export async function findFights(
  connection: Connection,
  plan: Plan,
  journal: string,
  control?: RunControl,
): Promise<Fight[]> {
  if (plan.resources.length === 0) return [];
  const written = new Map<string, string | null>();
  await withScope(connection, control, async (home) => {
    let compared = 0;
    for await (const run of new JournalReader(home, journal, PARTS_COMPARED).runs()) {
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
  return possibleFights(plan).filter(
    ({ change, ...ref }) => written.get(nameOf(ref, change.key)) === change.newValue,
  );
}

/** After an undo the same changes are pending again, and nobody is fighting. */
export function wasUndone(
  connection: Connection,
  journal: string,
  run: string,
  control?: RunControl,
): Promise<boolean> {
  return withScope(connection, control, (home) =>
    new JournalReader(home, journal, 1).wasUndone(run),
  ).catch(() => false);
}
