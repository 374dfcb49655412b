import { messageOf, TagPolicyError } from "../errors";
import { compareText } from "../tags";
import { hasFault } from "./aws-error";
import { EC2 } from "./kinds/services";
import { checkRegion } from "./profile";
import type { Scope } from "./scope";

export type RegionChoice = readonly string[] | "all";

/** The regions that a `regions` input names: sorted, each once. */
export async function selectRegions(home: Scope, input?: RegionChoice): Promise<string[]> {
  const names = input === "all" ? await enabledRegions(home) : (input ?? [home.region]);
  if (typeof names === "string" || names.length === 0) {
    throw new TagPolicyError(
      "invalid-input",
      `regions must be "all" or a list of at least one region, such as ["us-east-1"].`,
    );
  }
  return Array.from(new Set(names), checkRegion).sort(compareText);
}

async function enabledRegions(home: Scope): Promise<string[]> {
  try {
    const { Regions = [] } = await home.call(EC2, "DescribeRegions", {});
    const enabled = Regions.filter(({ OptInStatus }) => OptInStatus !== "not-opted-in");
    return enabled.flatMap(({ RegionName }) => RegionName ?? []);
  } catch (error) {
    if (hasFault(error, "stopped")) throw error;
    throw new TagPolicyError(
      "nothing-read",
      `The enabled regions cannot be listed: ${messageOf(error)} Or name the regions instead of "all".`,
    );
  }
}
