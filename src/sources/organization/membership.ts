import type { Scope } from "../../aws/calls/scope";
import { remembered } from "../../lists";
import type { Position, Unit } from "../../ous";
import { readTags } from "./accounts";
import { readPosition } from "./units";

type Pairs = [string, string][];

/** An account's place in its organization, with its own tags and those of each OU above it. */
export interface Membership {
  readonly rootId: string;
  readonly ous: (Unit & { readonly tags: Pairs })[];
  readonly tags: Pairs;
}

/** What is known already, when many accounts are read. */
export interface Known {
  readonly position?: Position;
  readonly tags?: Map<string, Promise<Pairs>>;
}

/** `home` is the caller's. Without `withTags`, every list of tags is empty. */
export async function readMembership(
  home: Scope,
  accountId: string,
  withTags: boolean,
  { position, tags = new Map() }: Known = {},
): Promise<Membership> {
  const tagsOf = async (id: string): Promise<Pairs> =>
    withTags ? remembered(tags, id, () => readTags(home, id)) : [];
  const { rootId, ous } = position ?? (await readPosition(home, accountId));
  const [own, units] = await Promise.all([
    tagsOf(accountId),
    Promise.all(ous.map(async (unit) => ({ ...unit, tags: await tagsOf(unit.id) }))),
  ]);
  return { rootId, ous: units, tags: own };
}
