/** From what a front end was given to a policy: checked options, with the mapping's settings. */
import { z } from "zod";
import { checkRegion } from "../aws/identity/profile";
import type { AwsSettings } from "../aws/identity/settings";
import { parseDuration } from "../duration";
import { TagPolicyError } from "../errors";
import { resolveJournal } from "../journal/location";
import { KIND_NAMES, selectKinds } from "../kinds";
import { parseMapping } from "../mapping";
import type { Mapping } from "../mapping/types";
import { type FrontEnd, optionNamesOf, OPTIONS, type Options } from "../options";
import { fields, validate, type Wording } from "../options/fields";
import { withSettings } from "../options/settings";
import { parseCap } from "../plan/cap";
import { resolveCosts } from "../sources/costs/location";
import { regionsIn } from "./resources";

export type Policy = Options & { readonly mapping: Mapping };

/** Refuses whatever this front end does not take or could not obey, before any call to AWS. */
export function parseOptions(
  frontEnd: FrontEnd,
  given: unknown,
  wording?: Wording,
): Options & { readonly mapping?: unknown } {
  const schemas = optionNamesOf(frontEnd).map((name) => [name, OPTIONS[name].schema] as const);
  const schema = fields({ mapping: z.unknown(), ...Object.fromEntries(schemas) }).partial();
  return checked(validate(schema, given, wording) as Options);
}

export function parsePolicy(
  frontEnd: FrontEnd,
  given: unknown,
  onWarning: (message: string) => void,
  wording?: Wording,
): Policy {
  const { mapping, ...options } = parseOptions(frontEnd, given, wording);
  if (typeof mapping !== "object") {
    throw new TagPolicyError(
      "invalid-mapping",
      'mapping must be an object. To read it from a file, pass readMapping("config.json").',
    );
  }
  return policyOf(options, parseMapping(mapping, { kinds: KIND_NAMES, onWarning }));
}

export function policyOf(options: Options, mapping: Mapping): Policy {
  return { ...checked(withSettings(options, mapping.settings)), mapping };
}

/** The checks that belong to the code that reads each value. */
function checked<Given extends Options>(options: Given): Given {
  const { kinds, regions, resources, maxResources, timeout, retry, journal, costs } = options;
  selectKinds(kinds);
  if (regions !== "all") regions?.forEach(checkRegion);
  regionsIn(resources);
  parseCap(maxResources);
  parseCap(options.organization?.maxResources, "organization.maxResources");
  if (timeout !== undefined) parseDuration(timeout, "timeout");
  if (retry?.maxBackoff !== undefined) parseDuration(retry.maxBackoff, "retry.maxBackoff");
  if (journal !== undefined) resolveJournal(journal);
  if (costs !== undefined) resolveCosts(costs);
  return options;
}

/** How to reach the account: the options, over what the front end knows, such as a stack's config. */
export function awsSettingsOf(options: Options, known: AwsSettings = {}): AwsSettings {
  const { aws = {}, retry, regions = regionsIn(options.resources) } = options;
  return {
    ...known,
    // Keys and a web identity would outrank the profile.
    ...(aws.profile && { profile: aws.profile, keys: undefined, webIdentity: undefined }),
    assumeRoles: aws.assumeRoles ?? known.assumeRoles,
    allowedAccountIds: aws.allowedAccountIds ?? known.allowedAccountIds,
    retry,
    regions,
  };
}
