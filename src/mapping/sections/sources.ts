import * as z from "zod";
import type { Tags } from "../../tags";
import type { Data } from "../fields";
import { type OrganizationPolicy, organizationPolicySchema } from "../organization-policy";
import type { Where } from "../overlap";
import type { Table } from "../table";

// What rules can read besides the mapping, and the form in which a saved plan holds it.

const text = z.string();

/** `rule` is the rule that followed this parent, if it is not the first for the tag. `isLasting`: no read failed, so a later run will find the same problem. */
export const inheritedSchema = z.union([
  z.object({ key: text, value: text, parent: text, rule: text.optional() }),
  z.object({
    key: text,
    problem: text,
    isLasting: z.literal(true).optional(),
    rule: text.optional(),
  }),
]);
/** What a resource's parents offer for one `inherit` tag, or why that is not known. */
export type Inherited = Data<typeof inheritedSchema>;

export const creatorSchema = z.union([
  z.object({ name: text }),
  z.object({ unknown: text }),
  z.object({ problem: text }),
]);
/** Who created a resource, why nobody is known, or why the look-up gave no answer. */
export type Creator = Data<typeof creatorSchema>;

/** All that the rules may know about one resource. */
export interface Subject extends Where {
  readonly id: string;
  readonly arn?: string;
  readonly keyElements: readonly string[];
  readonly tags: Tags;
  readonly inherited?: readonly Inherited[];
  /** Unset if it was not looked up, which leaves the creator's tag alone. */
  readonly creator?: Creator;
}

const tagPairs = z.array(z.tuple([text, text]));
const membershipSchema = z.object({
  rootId: text,
  /** From the root down to the account. The root itself is left out. */
  ous: z.array(z.object({ id: text, name: text, tags: tagPairs })),
  /** The account's own tags. */
  tags: tagPairs,
});
/** An account's place in its organization. Tags may be left empty if no rule inherits them. */
export type Membership = Data<typeof membershipSchema>;

/** What is read once for the account, before the rules run. */
export interface Sources {
  readonly account?: string;
  /** In the order of the mapping's `lookup`. */
  readonly tables?: readonly (Table | undefined)[];
  readonly policy?: OrganizationPolicy;
  readonly membership?: Membership;
  readonly creatorOf?: (arn: string) => Creator | undefined;
}

const cell = z.object({ value: text, line: z.int().nonnegative() }).nullable();

export const savedSourcesSchema = z.object({
  /** For each `lookup` in a file: what the changed resources asked, and what the table gave. */
  lookup: z.array(z.array(z.object({ by: z.array(text), fill: z.array(cell) }))).optional(),
  policy: organizationPolicySchema.optional(),
  membership: membershipSchema.optional(),
});
/** What apply needs of a mapping's sources, so that it reads none of them again. */
export type SavedSources = Data<typeof savedSourcesSchema>;
