import type { Connection } from "../aws/calls/connection";
import { TagPolicyError } from "../errors";
import { groupBy } from "../lists";
import { foldHeading } from "../mapping/table";
import type { Mapping } from "../mapping/types";
import { worksheetOf, type Worksheet } from "../plan/spend-worksheet";
import type { Plan } from "../plan/types";
import { compileRules } from "../rules";
import type { Selection } from "../scan";
import type { RunControl } from "../scan/progress";
import type { Costs } from "../sources/costs/types";
import { distinct } from "../words";
import { runPlan } from "./plan";
import { loadCosts } from "./spend";

export interface WorksheetOptions extends Pick<Selection, "kinds" | "regions"> {
  readonly mapping: Mapping;
  /** Default: those that the mapping manages. */
  readonly tags?: readonly string[];
  readonly costs?: string;
}

/** Scans the account for what the mapping leaves without a real value. It makes no write call. */
export async function runWorksheet(
  connection: Connection,
  options: WorksheetOptions,
  control?: RunControl,
): Promise<{ worksheet: Worksheet; plan: Plan; costs?: Costs }> {
  const { mapping, kinds, regions } = options;
  const tags = distinct(options.tags ?? compileRules(mapping).managedTags);
  checkTags(tags);
  const costs = await loadCosts(connection, options.costs, control);
  // A value that the rules know is not one to ask for, even if only trust would write it.
  const basis = await runPlan(connection, { mapping, kinds, regions, trustIndex: true }, control);
  return { worksheet: worksheetOf(basis, tags, costs), plan: basis.plan, costs };
}

function checkTags(tags: readonly string[]): void {
  if (tags.length === 0) {
    const message = "The mapping manages no tag. Name the ones to fill in, as in --tags team.";
    throw new TagPolicyError("invalid-input", message);
  }
  const alike = groupBy(tags, foldHeading).find((group) => group.length > 1);
  if (alike) {
    const message = `${alike.join(" and ")} differ only in letter case, so lookup could not tell their columns apart. Name one of them in --tags.`;
    throw new TagPolicyError("invalid-input", message);
  }
}
