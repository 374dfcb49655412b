/** An organizational unit (OU). */
export interface Unit {
  readonly id: string;
  readonly name: string;
}

/** Where an account or an OU stands in its organization. */
export interface Position {
  readonly rootId: string;
  /** From the root down, without the root. */
  readonly ous: readonly Unit[];
}

/** Whether the position is in the OU or below it. `ou` is an id, or names from the root: `Workloads/Prod`. */
export function isWithin({ rootId, ous }: Position, ou: string): boolean {
  const names = ous.map(({ name }) => name);
  return (
    ou === rootId ||
    ous.some(({ id }, depth) => ou === id || ou === names.slice(0, depth + 1).join("/"))
  );
}
