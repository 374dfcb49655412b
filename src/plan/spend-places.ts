import type { Kind } from "../kinds/machinery/kind";
import { groupBy, remembered } from "../lists";
import type { Where } from "../mapping/overlap";
import { nameOf, parseArn } from "../resources";
import type { Rules } from "../rules/types";
import type { FoundResource, Inventory } from "../scan/inventory";
import type { AccountCosts, BilledResource } from "../sources/costs/types";
import type { Tags } from "../tags";
import { withChanges } from "./changes";
import { arnOf, resourceFinder } from "./spend-matching";
import type { Part } from "./spend-types";
import { parentsIn, subjectOf } from "./subject";
import type { Plan } from "./types";

export type KnownKind = Pick<Kind, "name" | "arnPattern" | "reach">;

/** A plan with all that it was made from. */
export interface PlanWithInputs {
  readonly plan: Plan;
  readonly inventory: Inventory;
  readonly rules: Rules;
  /** The ARNs that the scan was limited to, if any. Of other resources it tells nothing. */
  readonly resources?: readonly string[];
}

/** A scanned resource with its tags before and after the plan. Both are empty if it was not read. */
export interface TagsBeforeAndAfter {
  readonly resource: FoundResource;
  readonly before: Tags;
  readonly after: Tags;
  /** As `after`, with the changes that are held back for infrastructure code. Unset if it has none. */
  readonly withHeld?: Tags;
  /** Excluded or unread, so that no rule can give it a value. */
  readonly isLeftAlone: boolean;
}

/** Where a billed resource lies. */
export interface Place {
  readonly part: Part["id"];
  /** The kind or region by which the part is broken down. */
  readonly name?: string;
  readonly where: Where;
  readonly scanned?: TagsBeforeAndAfter;
}

/** Tasks and jobs end before a tag could reach them, so scanning their kind would not help. */
const SHORT_LIVED =
  /^arn:[^:]+:(ecs:.*:task|eks:.*:pod|batch:.*:job|codebuild:.*:build|sagemaker:.*:[a-z-]+-job)\//;
/** These bill for every hour in which a resource exists. Others bill only for use. */
const BILLED_BY_TIME =
  /^(ec2|rds|elasticache|elasticloadbalancing|redshift|es|eks|elasticmapreduce|kafka|mq|fsx)$/;

export function tagsBeforeAndAfter({
  plan,
  inventory,
  rules,
}: PlanWithInputs): (found: FoundResource) => TagsBeforeAndAfter {
  const changes = new Map(plan.resources.map((resource) => [nameOf(resource), resource.changes]));
  const held = new Map(
    groupBy(plan.iac?.flatMap(({ resources }) => resources) ?? [], (it) => nameOf(it)).map(
      (same) => [nameOf(same[0]), same.flatMap((it) => it.changes)],
    ),
  );
  const findParent = parentsIn(inventory);
  return (resource) => {
    const before = new Map(resource.tags);
    const subject = subjectOf(rules, resource, findParent);
    const after = withChanges(before, changes.get(nameOf(resource)) ?? []);
    const heldChanges = held.get(nameOf(resource));
    return {
      resource,
      before,
      after,
      withHeld: heldChanges && withChanges(after, heldChanges),
      isLeftAlone: resource.excluded === true || !subject || rules.excludes(subject),
    };
  };
}

/** For the billed resources that have a name. `kinds` are all that could be managed. */
export function placesIn(
  planned: PlanWithInputs,
  costs: AccountCosts,
  kinds: readonly KnownKind[],
): (billed: BilledResource) => Place {
  const { inventory, rules } = planned;
  const account = inventory.accountId;
  const find = resourceFinder(inventory.resources, account);
  const tagsOf = tagsBeforeAndAfter(planned);
  const kindsOf = kindFinder(kinds, account);
  const scannedKinds = new Set(inventory.kinds);
  const unlisted = inventory.unread.filter(({ id }) => id === undefined);
  const known = new Map<FoundResource, Place>();
  const lastDays = new Map<string, number>();
  for (const { resources, isCredit } of costs.groups) {
    for (const { name, lastDay } of isCredit ? [] : resources) {
      lastDays.set(name, Math.max(lastDay, lastDays.get(name) ?? 0));
    }
  }

  function inScan(resource: FoundResource): Place {
    const { kind, region, tags, excluded } = resource;
    const scanned = tagsOf(resource);
    const where = { kind, region, account };
    if (!scanned.isLeftAlone) return { part: "scanned", where, scanned };
    return { part: tags || excluded ? "excluded" : "unread", name: kind, where, scanned };
  }

  function outsideScan(billed: BilledResource): Place {
    const arn = arnOf(billed) ?? "";
    const candidates = kindsOf(arn);
    const kind = candidates.find(({ name }) => scannedKinds.has(name)) ?? candidates[0];
    const { service, region: ownRegion } = parseArn(arn);
    const region = ownRegion || billed.region;
    const where = { kind: kind?.name ?? "", region, account };
    if (!kind) return { part: arn === "" ? "notFound" : "noResource", where };

    const place = (part: Part["id"], name = kind.name): Place => ({ part, name, where });
    const isRegional = kind.reach !== "global" && /^[a-z]+(-[a-z]+)+-\d+$/.test(region);
    if (rules.excludesKind(kind.name, isRegional ? region : undefined)) return place("excluded");
    if (scannedKinds.has(kind.name) && (!isRegional || inventory.regions.includes(region))) {
      const isUnread = unlisted.some(
        (it) => it.kind === kind.name && (!isRegional || [region, "global"].includes(it.region)),
      );
      return place(isUnread ? "unread" : planned.resources ? "notFound" : "ended");
    }
    // The bill's last day may not be complete.
    const isNoLongerBilled = (lastDays.get(billed.name) ?? 0) < costs.lastDay - 1;
    if (SHORT_LIVED.test(arn) || (BILLED_BY_TIME.test(service) && isNoLongerBilled)) {
      return place("ended");
    }
    return scannedKinds.has(kind.name) ? place("otherRegions", region) : place("unmanaged");
  }

  return (billed) => {
    const resource = find(billed);
    return resource ? remembered(known, resource, () => inScan(resource)) : outsideScan(billed);
  };
}

/** The kinds that would list an ARN, the best first. None if it is not this account's to tag. */
function kindFinder(
  kinds: readonly KnownKind[],
  accountId: string,
): (arn: string) => Omit<KnownKind, "arnPattern">[] {
  const byShape = new Map<string, Omit<KnownKind, "arnPattern">[]>();
  return (arn) => {
    const { service, accountId: account, resource: rest } = parseArn(arn);
    if (arn === "" || (account !== "" && account !== accountId)) return [];
    // A bill may name a million tasks and snapshots, which differ only in their long ids.
    const shape = `${service}:${account}:${rest.replace(/[0-9a-f-]{12,}/g, "0")}`;
    return remembered(byShape, shape, () => {
      const type = /^([A-Za-z][\w-]*)[/:]/.exec(rest)?.[1];
      const adapters = kinds.filter(({ arnPattern }) => arnPattern.test(arn));
      // With no account and no adapter it is AWS's own, such as a foundation model.
      if (adapters.length === 0 && account === "" && service !== "ec2") return [];
      const indexed = [...(type === undefined ? [] : [`${service}:${type}`]), service];
      return [
        ...adapters,
        ...indexed.map((name) => ({ name: `indexed:${name}`, reach: "regional" as const })),
      ];
    });
  };
}
