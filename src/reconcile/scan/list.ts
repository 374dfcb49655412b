import type { Listed } from "../../aws/kinds/kind";
import { messageOf } from "../../errors";
import { compareText } from "../../tags";
import { scopeOf, type Lane } from "../read";
import { endScanIfFatal } from "./shelf";

export interface Listing {
  /** Sorted by id, each once. */
  readonly resources: readonly Listed[];
  readonly incomplete?: string;
}

/** Every page of a kind's list. If one fails, the pages before it still count. */
export async function listAll(lane: Lane): Promise<Listing> {
  const byId = new Map<string, Listed>();
  let incomplete: string | undefined;
  try {
    for await (const page of lane.kind.list(scopeOf(lane))) {
      for (const listed of page) byId.set(listed.id, listed);
    }
  } catch (error) {
    endScanIfFatal(lane.context, error);
    incomplete = messageOf(error);
  }
  return { resources: [...byId.values()].sort((a, b) => compareText(a.id, b.id)), incomplete };
}
