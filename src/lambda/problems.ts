import { isFailure } from "../apply/counts";
import type { ChangeResult } from "../apply/types";
import { remembered } from "../lists";
import type { Plan } from "../plan/types";
import { nameOf, type ResourceRef } from "../resources";
import type { FoundResource, Inventory, Unread } from "../scan/inventory";
import { ANYWHERE, namesOf, type Wanted } from "../scan/wanted";
import type { Mention } from "./wanted";

/** Why a message is not done with. */
export interface Problem {
  readonly reason: string;
  /** Nothing failed: the resource is busy, or may be about to appear. */
  readonly mayPass?: true;
}

/** What went wrong with each resource of a batch, from which follows what becomes of each message. */
export class Problems {
  private readonly byResource = new Map<string, Problem[]>();
  private readonly gone = new Set<string>();
  private readonly byName = new Map<string, FoundResource[]>();
  private readonly failedLists: readonly Unread[];

  constructor({ resources }: Inventory, { unread, skipped, conflicts }: Plan) {
    for (const resource of resources) {
      for (const name of namesOf(resource)) remembered(this.byName, name, () => []).push(resource);
    }
    this.failedLists = unread.filter(({ id }) => id === undefined);
    for (const { id, reason, ...place } of unread) {
      if (id !== undefined) this.add({ ...place, id }, { reason });
    }
    // A tag that waits for an unread parent is a conflict. Any other costs only one more try.
    const source = unread[0];
    for (const conflict of conflicts) {
      if (source) this.add(conflict, { reason: `${conflict.reason} (${source.reason})` });
    }
    // One that is being created can be busy before its tags are even read.
    for (const { busy, tags, excluded, ...resource } of resources) {
      if (busy !== undefined && !tags && !excluded)
        this.add(resource, { reason: busy, mayPass: true });
    }
    this.addResults(skipped);
  }

  add(resource: ResourceRef, { reason, mayPass }: Problem): void {
    const problem = { reason: `${resource.kind} ${resource.id}: ${reason}`, mayPass };
    remembered(this.byResource, nameOf(resource), () => []).push(problem);
  }

  addResults(results: readonly ChangeResult[]): void {
    for (const result of results) {
      const { outcome, reason = outcome } = result;
      if (isFailure(result)) this.add(result, { reason });
      else if (outcome === "deferred") this.add(result, { reason, mayPass: true });
      else if (outcome === "gone") this.gone.add(nameOf(result));
    }
  }

  /** The gravest for these resources. Only just after a create can "gone" mean "not yet". */
  of(mentions: readonly Mention[], isCreate: boolean): Problem | undefined {
    const problems = mentions.flatMap((mention): Problem[] => {
      const found = mention
        .flatMap((wanted) => this.byName.get(wanted.name)?.filter((it) => isIn(wanted, it)) ?? [])
        .filter((resource) => !this.gone.has(nameOf(resource)));
      if (found.length > 0) return found.flatMap((it) => this.byResource.get(nameOf(it)) ?? []);
      const list = this.failedLists.find((it) => mention.some((wanted) => isIn(wanted, it)));
      if (list) return [{ reason: `${list.kind} could not be listed: ${list.reason}` }];
      return isCreate ? [{ reason: `${mention[0].name} was not found`, mayPass: true }] : [];
    });
    return problems.find(({ mayPass }) => !mayPass) ?? problems[0];
  }
}

function isIn({ kind, region = ANYWHERE }: Wanted, place: Omit<ResourceRef, "id">): boolean {
  return kind === place.kind && (region === ANYWHERE || region === place.region);
}
