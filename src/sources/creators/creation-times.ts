import { hasFault, isForeignReply } from "../../aws/calls/aws-error";
import type { Scope } from "../../aws/calls/scope";
import { messageOf } from "../../errors";
import { isUnavailableCall } from "../../kinds/machinery/fallback";
import type { CreationTimes } from "../../kinds/machinery/kind";
import { chunks } from "../../lists";
import { eachAtMost } from "../../scan/batches";
import { WIDTH } from "../../scan/read-directly";
import type { Candidate } from "./candidates";

/** Tells candidates of one kind when they were created. */
export function askCreationTimes(
  aws: Scope,
  times: CreationTimes,
  candidates: readonly Candidate[],
): Promise<void> {
  const batches = chunks(candidates, Math.min(times.batch, candidates.length));
  return eachAtMost(WIDTH, batches, async (batch) => {
    try {
      const resources = batch.map(({ resource }) => resource);
      const byId = new Map(await times.read(aws, resources));
      for (const candidate of batch) candidate.date(Number(byId.get(candidate.resource.id)));
    } catch (error) {
      if (hasFault(error, "stopped")) throw error;
      if (hasFault(error, "gone")) return;
      // A role that lacks this call still finds the creators that need no creation time.
      const isOptional = isUnavailableCall(error) || isForeignReply(error);
      for (const candidate of batch.filter(({ canBeTold }) => !isOptional || !canBeTold))
        candidate.problem = `its creation time could not be read: ${messageOf(error)}`;
    }
  });
}
