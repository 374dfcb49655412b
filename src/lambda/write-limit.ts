import type { ApplyResult } from "../apply/types";
import type { Connection } from "../aws/calls/connection";
import { withScope } from "../aws/calls/scope";
import { messageOf } from "../errors";
import { possibleFights } from "../journal/fights";
import { WriteCounts } from "../journal/write-counts";
import type { PlannedResource } from "../plan/types";
import { curesFor } from "../report/fight-cures";
import { nameOf, refOf } from "../resources";
import { eachAtMost } from "../scan/batches";
import type { RunControl } from "../scan/progress";
import { plural } from "../words";
import { log } from "./log";
import type { Problems } from "./problems";

const WIDTH = 16;

/** Ends the loop in which another program strips a tag, and its event has us write it again. */
export class WriteLimit {
  private readonly claims = new Map<string, string>();

  constructor(
    private readonly connection: Connection,
    private readonly journal: string,
    private readonly most = 5,
  ) {}

  /** Those of the resources that may be written now. One that cannot be counted is not. */
  async admit(
    resources: readonly PlannedResource[],
    problems: Problems,
    control: RunControl,
  ): Promise<PlannedResource[]> {
    await this.each(resources, control, async (counts, resource) => {
      try {
        const claim = await counts.claim(resource.arn, this.most);
        if (claim === undefined) this.logFight(resource);
        else this.claims.set(nameOf(resource), claim);
      } catch (error) {
        const reason = `its write could not be counted in ${this.journal}: ${messageOf(error)}`;
        problems.add(resource, { reason });
      }
    });
    return resources.filter((resource) => this.claims.has(nameOf(resource)));
  }

  /** Takes back the count of each resource that certainly was not written. Best effort. */
  async settle({ results }: ApplyResult, { onCall }: RunControl): Promise<void> {
    for (const result of results) {
      if (["written", "unknown"].includes(result.outcome)) this.claims.delete(nameOf(result));
    }
    // A context of its own, as the run's may have stopped.
    await this.each([...this.claims.values()], { timeout: "2s", onCall }, (counts, claim) =>
      counts.release(claim),
    ).catch(() => undefined);
  }

  private each<Item>(
    items: readonly Item[],
    control: RunControl,
    work: (counts: WriteCounts, item: Item) => Promise<void>,
  ): Promise<void> {
    return withScope(this.connection, control, (home) => {
      const counts = new WriteCounts(home, this.journal);
      return eachAtMost(WIDTH, items, (item) => work(counts, item));
    });
  }

  private logFight(resource: PlannedResource): void {
    log("warn", "tag fight", {
      ...refOf(resource),
      account: this.connection.accountId,
      keys: resource.changes.map(({ key }) => key),
      reason: `it was retagged ${plural(this.most, "time")} this hour, and something keeps changing its tags back, so it is left alone`,
      cure: curesFor(possibleFights({ resources: [resource] })),
    });
  }
}
