import type { Kind } from "../kinds/machinery/kind";
import type { ResourceRef } from "../resources";
import type { Change, Rules } from "../rules/types";
import type { FoundResource } from "../scan/inventory";
import type { Tags } from "../tags";
import { limitsOn, screenChanges, type ScreenedKind } from "./screen";
import type { SkippedChange } from "./types";

/** By key, why some of these changes must be held back although AWS would take them. */
export type Hold = (
  found: FoundResource,
  tags: Tags,
  changes: readonly Change[],
) => ReadonlyMap<string, string>;

export interface TriageOptions {
  readonly kindNamed: (
    name: string,
  ) => ScreenedKind & Pick<Kind, "indexOnly" | "sideEffect" | "unwritable">;
  /** Without it, the changes of `indexed:` kinds are skipped. */
  readonly trustIndex?: boolean;
  /** Each is asked only about the changes that the earlier ones let through. */
  readonly holds?: readonly Hold[];
}

export const NEEDS_TRUST =
  "an indexed kind cannot be read directly, so it is written only with trustIndex";

/** Separates what can be written now from what cannot, which therefore is not pending. */
export function triage(
  found: FoundResource,
  tags: Tags,
  changes: readonly Change[],
  rules: Rules,
  { kindNamed, trustIndex, holds = [] }: TriageOptions,
): { pending: readonly Change[]; held: Omit<SkippedChange, keyof ResourceRef>[] } {
  if (changes.length === 0) return { pending: [], held: [] };
  const kind = kindNamed(found.kind);
  const limits = limitsOn(kind, rules.sources.policy);
  const withheld = new Map<string, string>();
  let { allowed, refused } = screenChanges(limits, tags, changes, found);
  // Holding one change back can make another matter, so each new hold starts the round again.
  for (let turn = 0; turn < holds.length;) {
    const count = withheld.size;
    for (const [key, reason] of holds[turn]?.(found, tags, allowed) ?? [])
      withheld.set(key, reason);
    turn = withheld.size > count ? 0 : turn + 1;
    if (turn === 0) ({ allowed, refused } = screenChanges(limits, tags, changes, found, withheld));
  }
  const held = refused.map((entry) => ({ ...entry, outcome: "skipped" as const }));
  const barred = kind.unwritable ?? (kind.indexOnly && !trustIndex ? NEEDS_TRUST : undefined);
  const reason = barred ?? found.busy;
  if (reason === undefined) return { pending: allowed, held };
  const outcome = barred === undefined ? ("deferred" as const) : ("skipped" as const);
  return {
    pending: [],
    held: [...held, ...allowed.map((change) => ({ change, outcome, reason }))],
  };
}
