/** The changes that belong in infrastructure code, over the plans of any number of accounts. */
import { groupBy } from "../lists";
import { compareRefs, nameOf } from "../resources";
import { compareText } from "../tags";
import type { CodeOwner, HeldChange, HeldResource } from "./iac-types";
import type { Plan } from "./types";

export interface ResourceFix extends HeldResource {
  readonly accountId: string;
  /** Set if its plan was made with costs. */
  readonly cost?: number;
}

/** One state or stack. Its resources have the most expensive first. */
export interface Fix extends Pick<CodeOwner, "tool" | "name" | "region" | "root"> {
  /** Set for a CloudFormation stack. A state can span accounts. */
  readonly accountId?: string;
  readonly cost?: number;
  /** What to set in its default tags or stack tags. `null` is a removal. */
  readonly shared: readonly { readonly key: string; readonly value: string | null }[];
  /** How many of its resources no plan covers, although `shared` reaches them too. */
  readonly notCovered: number;
  readonly resources: readonly ResourceFix[];
}

/** The most expensive first, and then those with the most resources. */
export function fixesOf(plans: readonly Plan[]): Fix[] {
  const parts = plans.flatMap(({ accountId, iac = [], spend }) => {
    const costs = new Map(spend?.heldResources?.map((it) => [nameOf(it), it.cost]));
    const priced = (resource: HeldResource): ResourceFix => ({
      accountId,
      ...resource,
      ...(spend && { cost: costs.get(nameOf(resource)) ?? 0 }),
    });
    return iac.map((owner) => ({
      ...owner,
      ...(owner.tool === "cloudformation" && { accountId }),
      resources: owner.resources.map(priced),
    }));
  });
  return groupBy(parts, labelOf)
    .map(fixOf)
    .filter(({ resources }) => resources.length > 0)
    .sort(
      (a, b) =>
        byCost(a, b) ||
        b.resources.length - a.resources.length ||
        compareText(labelOf(a), labelOf(b)),
    );
}

/** Whether the edit of the shared tags makes this change, so that the resource needs none for it. */
export function isServed({ shared }: Pick<Fix, "shared">, change: HeldChange): boolean {
  return change.shared === true && shared.some(({ key }) => key === change.key);
}

type Part = Omit<CodeOwner, "resources"> & Pick<Fix, "accountId" | "resources">;

function labelOf(owner: Pick<Fix, "tool" | "name" | "region" | "accountId">): string {
  return JSON.stringify([owner.tool, owner.name, owner.accountId, owner.region]);
}

function byCost(a: { cost?: number }, b: { cost?: number }): number {
  return (b.cost ?? 0) - (a.cost ?? 0);
}

function fixOf(parts: readonly [Part, ...Part[]]): Fix {
  const { tool, name, accountId, region, root, declared } = parts[0];
  const resources = parts
    .flatMap((part) => part.resources)
    .sort((a, b) => byCost(a, b) || compareText(a.accountId, b.accountId) || compareRefs(a, b));
  const costs = resources.flatMap(({ cost }) => cost ?? []);
  const notCovered = Math.max(0, declared - parts.reduce((sum, { found }) => sum + found, 0));
  const candidates = resources.flatMap(({ changes }) => changes.filter((it) => it.shared));
  const shared = groupBy(candidates, ({ key }) => key)
    .filter(([{ key, newValue }]) =>
      parts.every(({ wanted }) =>
        wanted.find((it) => it.key === key)?.values.every((value) => value === newValue),
      ),
    )
    // One resource that lacks a tag says too little about the resources that no plan covers.
    .filter((group) => group.length > 1 || group[0].oldValue !== null || notCovered === 0)
    .map(([{ key, newValue }]) => ({ key, value: newValue }))
    .sort((a, b) => compareText(a.key, b.key));
  const cost = costs.length > 0 ? Number(costs.reduce((a, b) => a + b).toFixed(6)) : undefined;
  return { tool, name, accountId, region, root, cost, shared, notCovered, resources };
}
