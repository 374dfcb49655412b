import type { Kind } from "../../src/kinds/machinery/kind";
import { rulesOf } from "../../src/mapping/sections";
import type { Mapping } from "../../src/mapping/types";
import { parseArn } from "../../src/resources";
import { distinct } from "../../src/words";
import type { Inputs } from "./facts";
import { parsed } from "./providers";

export interface Place {
  readonly account?: string;
  readonly region?: string;
}

/** The provider's settings that tell where its resources are. */
export const PLACE_SETTINGS = ["region", "allowedAccountIds", "assumeRole", "assumeRoles"];

/** The accounts and regions that the mapping names. */
export function placesIn(mapping: Mapping): Record<"accounts" | "regions", string[]> {
  const limited = [...rulesOf(mapping), ...mapping.exclude];
  return {
    accounts: distinct(limited.flatMap(({ accounts = [] }) => accounts)),
    regions: distinct(limited.flatMap(({ regions = [] }) => regions)),
  };
}

export function dependsOnPlace(mapping: Mapping): boolean {
  const { accounts, regions } = placesIn(mapping);
  const facts = (mapping.lookup ?? []).flatMap(({ by }) => by.map(({ fact }) => fact));
  return accounts.length + regions.length > 0 || facts.some((it) => /^(account|region)$/.test(it));
}

/** As far as the resource and its provider say. Credentials alone say nothing. */
export function placeOf(kind: Kind, resource: Inputs, provider: Inputs): Place {
  const allowed = listOf<string>(provider.allowedAccountIds);
  const role = listOf<{ roleArn?: string }>(provider.assumeRoles ?? provider.assumeRole).at(-1);
  const region = kind.reach === "global" ? "global" : (resource.region ?? provider.region);
  return {
    account:
      allowed.length === 1
        ? String(allowed[0])
        : parseArn(role?.roleArn ?? "").accountId || undefined,
    region: typeof region === "string" && region !== "" ? region : undefined,
  };
}

function listOf<T>(setting: unknown): T[] {
  return [parsed(setting) ?? []].flat() as T[];
}
