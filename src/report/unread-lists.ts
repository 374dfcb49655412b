import { groupBy } from "../lists";
import type { Unread } from "../scan/inventory";
import { distinct, plural, someOf } from "../words";
import { type Bounds, capped } from "./lines";

const DENIAL = /^(([\w-]+):\S+) was denied \([^)]*\)(.*)$/s;

/**
 * The lists that failed. A role that may read only some services is usual, so denials take one line
 * for each service, and an explicit deny, which can span a region, one line for all.
 */
export function unreadListItems(lists: readonly Unread[], bounds: Bounds): string[] {
  const byKind = groupBy(lists, ({ kind, reason }) => `${kind} ${reason}`).map((group) => {
    const { kind, reason } = group[0];
    const [, action, service = "", why = ""] = DENIAL.exec(reason) ?? [];
    const regions = group.map(({ region }) => region);
    const cause = why.includes("explicit deny") ? regions.join() : service;
    return { kind, regions, reason, action, why, cause: action ? cause + why : reason };
  });
  const items = groupBy(byKind, ({ cause }) => cause).map((group) => {
    const { reason, why, action } = group[0];
    const actions = distinct(group.flatMap((it) => it.action ?? []));
    const named = why.includes("explicit deny") ? someOf(actions, 5) : actions.join(", ");
    const text = actions.length > 1 ? `${named} were denied${why}` : reason;
    return { wasDenied: action !== undefined, text: `${describePlaces(group, bounds)}: ${text}` };
  });
  const textsOf = (denials: boolean): string[] =>
    items.flatMap(({ wasDenied, text }) => (wasDenied === denials ? [text] : []));
  return [...textsOf(true), ...capped(textsOf(false), bounds.items)];
}

/** For a scan of every kind, where a role that may read only some of them is usual. */
export function summariseDenials(unread: readonly Unread[]): string[] {
  const denied = unread.flatMap(({ kind, reason }) => {
    const service = DENIAL.exec(reason)?.[2];
    return service === undefined ? [] : { kind, service };
  });
  if (denied.length === 0) return [];
  const services = distinct(denied.map(({ service }) => service)).sort();
  const kinds = distinct(denied.map(({ kind }) => kind));
  return [
    `Access was denied in ${plural(services.length, "service")} (${someOf(services, 12)}), ` +
      `so ${plural(kinds.length, "kind is", "kinds are")} missing or incomplete.`,
  ];
}

export function isDenial({ reason }: Unread): boolean {
  return DENIAL.test(reason);
}

function describePlaces(
  kinds: readonly { kind: string; regions: readonly string[] }[],
  bounds: Bounds,
): string {
  const places = kinds.flatMap(({ kind, regions }) => regions.map((region) => `${kind} ${region}`));
  if (places.length <= 3) return places.join(", ");
  const most = Math.min(bounds.names, 5);
  const names = distinct(kinds.map(({ kind }) => kind));
  return `${someOf(names, most)} in ${someOf(distinct(kinds.flatMap((it) => it.regions)), most)}`;
}
