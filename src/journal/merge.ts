import { groupBy } from "../lists";
import type { ChangedResource } from "../plan/types";
import { nameOf } from "../resources";
import type { Change } from "../rules/types";
import type { Tags } from "../tags";

/** One entry for each resource of these runs, with all their changes to it. Oldest first, in and out. */
export function mergeRuns(runs: readonly (readonly ChangedResource[])[]): ChangedResource[] {
  return groupBy(runs.flat(), (resource) => nameOf(resource)).map((entries) => ({
    ...(entries.at(-1) ?? entries[0]),
    changes: entries.flatMap(({ changes }) => changes),
  }));
}

/**
 * One change for each key, whose reversal ends where undoing the runs one by one would. With `env`
 * now `prd`:
 *
 *     none -> unknown, unknown -> prd       none -> prd
 *     none -> unknown, Production -> prd    Production -> prd: a person's edit in between is kept
 *     none -> prd, prd -> none              none -> prd: the second run died before its write
 */
export function netOf(resource: ChangedResource, tags?: Tags): ChangedResource {
  const byKey = groupBy(resource.changes, ({ key }) => key);
  if (byKey.length === resource.changes.length) return resource;
  const changes = byKey.map((steps): Change => {
    const { key, rule, ...last } = steps.at(-1) ?? steps[0];
    const live = tags?.get(key) ?? null;
    const isOurs = tags && steps.some(({ newValue }) => newValue === live);
    const newValue = isOurs ? live : last.newValue;
    const oldValue = steps.reduceRight(
      (value, step) => (step.newValue === value ? step.oldValue : value),
      newValue,
    );
    const needs = newValue === null ? successorsOf(key, resource.changes) : [];
    return { key, oldValue, newValue, rule, ...(needs.length > 0 && { needs }) };
  });
  return { ...resource, changes };
}

/** The keys that a removed tag's value went to, over any number of renames. */
function successorsOf(key: string, changes: readonly Change[]): string[] {
  const reached = new Set([key]);
  for (const from of reached) {
    for (const change of changes.filter((it) => it.key === from))
      for (const next of change.needs ?? []) reached.add(next);
  }
  return [...reached].slice(1);
}
