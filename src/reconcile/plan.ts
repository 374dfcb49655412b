import type { Session } from "../aws/session";
import type { Mapping } from "../mapping/types";
import { compileRules } from "../rules";
import type { Change } from "../rules/types";
import { compareText } from "../tags";
import { CoverageTally } from "./coverage";
import { targetOf, withChanges } from "./refs";
import { scan, type Selection } from "./scan";
import type { Seen, Shelf } from "./scan/shelf";
import { screenChanges } from "./screen";
import type { Plan, ResourceRef, RunControl, SkippedChange } from "./types";

export interface PlanOptions extends Selection {
  readonly mapping: Mapping;
  /** Without it, the changes of `indexed:` kinds are skipped. */
  readonly trustIndex?: boolean;
  /** The plan only counts unmatched values. This sees each with its resource. */
  readonly onUnmatched?: (
    resource: ResourceRef & { arn: string },
    key: string,
    value: string,
  ) => void;
}

type Items<List extends keyof Plan> = Plan[List] extends readonly (infer Item)[] ? Item[] : never;

export const NEEDS_TRUST =
  "an indexed kind cannot be read directly, so it is written only with trustIndex";

/** Scans the account and works out what the mapping would change. It makes no write call. */
export async function makePlan(
  session: Session,
  options: PlanOptions,
  control?: RunControl,
): Promise<Plan> {
  const rules = compileRules(options.mapping);
  const found = await scan(session, rules, options, control);
  const resources: Items<"resources"> = [];
  const skipped: Items<"skipped"> = [];
  const conflicts: Items<"conflicts"> = [];
  const unmatched = new Map<string, { key: string; value: string; count: number }>();
  const coverage = new CoverageTally(rules);
  let excluded = 0;

  for (const { shelf, seen } of found.resources) {
    const ref = { kind: shelf.kind.name, region: shelf.region, id: seen.id };
    const subject = seen.tags && found.scanner.subjectOf(shelf, seen, seen.tags);
    if (seen.excluded || (subject && rules.excludes(subject))) {
      excluded += 1;
      continue;
    }
    if (!subject) continue;
    const verdict = rules.evaluate(subject);
    const { pending, held } = triage(shelf, seen, verdict.changes, options);
    skipped.push(...held.map((entry) => ({ ...ref, ...entry })));
    conflicts.push(...verdict.conflicts.map((conflict) => ({ ...ref, ...conflict })));
    coverage.add(ref, subject.tags, withChanges(subject.tags, pending));
    for (const { key, value } of verdict.unmatched) {
      const name = JSON.stringify([key, value]);
      unmatched.set(name, { key, value, count: (unmatched.get(name)?.count ?? 0) + 1 });
      options.onUnmatched?.({ ...ref, arn: seen.arn }, key, value);
    }
    if (pending.length === 0) continue;
    if (seen.readAt) session.readings.set(seen.arn, { tags: subject.tags, at: seen.readAt });
    resources.push({
      ...ref,
      ...targetOf(seen),
      keyElements: seen.keyElements,
      ...(subject.inherited && { inherited: subject.inherited }),
      ...(seen.fromIndex && { fromIndex: true }),
      ...(shelf.kind.sideEffect !== undefined && { sideEffect: shelf.kind.sideEffect }),
      changes: pending,
    });
  }

  const tooBusy = found.resources.filter(
    ({ seen }) => seen.busy !== undefined && !seen.tags && !seen.excluded,
  );
  return {
    formatVersion: 1,
    accountId: session.accountId,
    kinds: found.kinds,
    regions: found.regions,
    mapping: options.mapping,
    scanned: found.resources.length,
    excluded,
    resources,
    skipped,
    unread: found.unread,
    conflicts,
    unmatched: [...unmatched.values()].sort(
      (a, b) => b.count - a.count || compareText(a.key, b.key) || compareText(a.value, b.value),
    ),
    coverage: coverage.rows(),
    notices: [
      ...[...session.notices].sort(compareText),
      ...found.kinds.filter((kind) => kind.startsWith("indexed:")).map(indexedNotice),
      ...busyNotice(tooBusy),
    ],
  };
}

/** Separates what can be written now from what cannot, which therefore is not pending. */
function triage(
  { kind }: Shelf,
  seen: Seen,
  changes: readonly Change[],
  { trustIndex }: PlanOptions,
): { pending: readonly Change[]; held: Omit<SkippedChange, keyof ResourceRef>[] } {
  if (changes.length === 0 || !seen.tags) return { pending: [], held: [] };
  const { allowed, refused } = screenChanges(kind.limits, seen.tags, changes, seen);
  const held = refused.map((entry) => ({ ...entry, outcome: "skipped" as const }));
  const reason = kind.indexOnly && !trustIndex ? NEEDS_TRUST : seen.busy;
  if (reason === undefined) return { pending: allowed, held };
  const outcome = reason === NEEDS_TRUST ? ("skipped" as const) : ("deferred" as const);
  return {
    pending: [],
    held: [...held, ...allowed.map((change) => ({ change, outcome, reason }))],
  };
}

function indexedNotice(kind: string): string {
  return (
    `${kind} works through the tagging index alone: it misses resources that were never tagged, ` +
    `is written only with trustIndex, and is not part of "all".`
  );
}

function busyNotice(tooBusy: readonly { shelf: Shelf; seen: Seen }[]): string[] {
  if (tooBusy.length === 0) return [];
  const names = tooBusy.slice(0, 5).map(({ shelf, seen }) => `${shelf.kind.name} ${seen.id}`);
  const more =
    tooBusy.length > names.length ? ` and ${String(tooBusy.length - names.length)} more` : "";
  return [`Too busy to show their tags, and deferred to the next run: ${names.join(", ")}${more}.`];
}
