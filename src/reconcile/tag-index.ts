import { hasFault } from "../aws/aws-error";
import type { Target } from "../aws/kinds/kind";
import { readIndex, TAGGING } from "../aws/kinds/tagging-index";
import { messageOf } from "../errors";
import type { Tags } from "../tags";
import { scopeOf, type Lane } from "./read";

/** The most ARNs that GetResources takes. */
export const INDEX_BATCH = 100;
const SHORTCUT = "tag:GetResources";

export function hasIndex(lane: Lane): boolean {
  const aws = scopeOf(lane);
  // A service on an emulator has nothing to do with the real index.
  const leadsElsewhere =
    aws.hasCustomEndpoint(lane.kind.service) && !aws.hasCustomEndpoint(TAGGING);
  return !lane.kind.unindexed && !leadsElsewhere && !aws.avoids(SHORTCUT);
}

/** The index's tags by id, or `undefined` if it gave no answer and direct reads must do. */
export async function askIndex(
  lane: Lane,
  targets: readonly Target[],
): Promise<Map<string, Tags> | undefined> {
  if (!hasIndex(lane)) return undefined;
  const aws = scopeOf(lane);
  try {
    return await readIndex(aws, targets);
  } catch (error) {
    // A refusal may be of one odd ARN, and is no reason to read every other batch directly.
    if (hasFault(error, "stopped", "refused")) return undefined;
    const notice = hasFault(error, "denied")
      ? `${SHORTCUT} is denied, so tags are read one resource at a time. Allowing it is faster.`
      : `Tags are read one resource at a time, which is slower: ${messageOf(error)}`;
    aws.avoid(SHORTCUT, notice);
    return undefined;
  }
}
