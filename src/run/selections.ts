import { hasFault } from "../aws/calls/aws-error";
import type { Connection } from "../aws/calls/connection";
import { withScope } from "../aws/calls/scope";
import { TagPolicyError } from "../errors";
import type { Plan } from "../plan/types";
import type { Rules } from "../rules/types";
import type { RunControl } from "../scan/progress";
import { readSelections } from "../sources/selections";

/** Backup and DLM are asked only about resources that would lose a tag or a value. */
export function selectionsAtStake(
  connection: Connection,
  draft: Plan,
  rules: Rules,
  control?: RunControl,
): ReturnType<typeof readSelections> {
  const losing = draft.resources.filter(({ changes }) =>
    changes.some((change) => change.oldValue !== null && !rules.insists(change)),
  );
  return withScope(connection, control, (home) => readSelections(home, losing)).catch(
    (error: unknown) => {
      if (!hasFault(error, "stopped")) throw error;
      throw new TagPolicyError("stopped", `${error.message} Nothing was written.`);
    },
  );
}
