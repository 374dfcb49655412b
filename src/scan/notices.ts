import type { Connection } from "../aws/calls/connection";
import { groupBy } from "../lists";
import { compareText } from "../tags";
import { distinct, numeral, someOf } from "../words";
import type { FoundResource } from "./inventory";
import type { Listing } from "./listing";

/** What the user should know of a scan, beside what it could not read. */
export function noticesOf(
  connection: Connection,
  listings: readonly Listing[],
  resources: readonly FoundResource[],
): string[] {
  return [
    ...[...connection.notices].sort(compareText),
    ...notOfferedNotice(listings),
    ...managedNotice(resources),
  ];
}

function notOfferedNotice(listings: readonly Listing[]): string[] {
  const absent = listings.filter(({ notOffered }) => notOffered);
  const places = groupBy(absent, ({ kind }) => kind.service.names[0]).map((group) => {
    const regions = distinct(group.map(({ region }) => region));
    return `${group[0].kind.service.names[0]} (${someOf(regions, 2)})`;
  });
  return places.length > 0 ? [`Not offered in every region: ${someOf(places, 5)}.`] : [];
}

function managedNotice(resources: readonly FoundResource[]): string[] {
  const managed = resources.filter(({ managedBy }) => managedBy !== undefined);
  const counts = groupBy(managed, ({ kind }) => kind).map((group) => {
    const managers = distinct(group.flatMap(({ managedBy }) => managedBy ?? []));
    return `${numeral(group.length)} of ${group[0].kind} (${someOf(managers, 2)})`;
  });
  return counts.length > 0 ? [`Left alone, as a service manages them: ${someOf(counts, 8)}.`] : [];
}
