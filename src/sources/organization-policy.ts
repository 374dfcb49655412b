import { resolve } from "node:path";
import { AwsError, hasCode, hasFault } from "../aws/calls/aws-error";
import { GLOBAL, type Scope } from "../aws/calls/scope";
import { messageOf, TagPolicyError } from "../errors";
import { decode } from "../mapping/decode";
import {
  MAX_POLICY_LENGTH,
  type ParsedPolicy,
  parseOrganizationPolicy,
  policyTooLarge,
} from "../mapping/organization-policy";
import { describeProblem, locatorFor } from "../mapping/problems";
import { readAtMost } from "../mapping/read-bounded";

import { ORGANIZATIONS } from "./organization/service";

/** Only `unreadable` leaves it open whether a policy applies. Each `reason` is a sentence. */
export type EffectivePolicy =
  | ({ readonly status: "found" } & ParsedPolicy)
  | { readonly status: "no-organization" | "no-policy" | "unreadable"; readonly reason: string };

/** The tag policy that applies to the account. It throws only if the run was stopped. */
export async function readEffectivePolicy(aws: Scope): Promise<EffectivePolicy> {
  const noPolicy = {
    status: "no-policy",
    reason: "No tag policy applies to the account.",
  } as const;
  try {
    const reply = await aws
      .inRegion(GLOBAL)
      .call(ORGANIZATIONS, "DescribeEffectivePolicy", { PolicyType: "TAG_POLICY" });
    const content = reply.EffectivePolicy?.PolicyContent ?? "";
    if (/^\s*{\s*}\s*$/.test(content)) return noPolicy;
    const parsed = parseOrganizationPolicy(content, "the effective tag policy");
    return parsed.policy.tags.length === 0 ? noPolicy : { status: "found", ...parsed };
  } catch (error) {
    if (hasCode(error, "EffectivePolicyNotFoundException")) return noPolicy;
    if (hasCode(error, "AWSOrganizationsNotInUseException")) {
      return { status: "no-organization", reason: "The account is in no organization." };
    }
    const isExpected = error instanceof AwsError || error instanceof TagPolicyError;
    if (!isExpected || hasFault(error, "stopped")) throw error;
    return { status: "unreadable", reason: messageOf(error).replace(/\s*\n\s*/g, " ") };
  }
}

/** Reads a policy in any of its shapes and encodings. A file that cannot be read is an error. */
export function readPolicyFile(path: string): ParsedPolicy {
  const { text, warning, problem } = decode(readBounded(path));
  const locate = locatorFor(path, text);
  if (problem) throw new TagPolicyError("invalid-input", describeProblem(problem, locate));
  const { policy, warnings } = parseOrganizationPolicy(text, path);
  return { policy, warnings: warning ? [describeProblem(warning, locate), ...warnings] : warnings };
}

function readBounded(path: string): Buffer {
  let bytes: Buffer | undefined;
  try {
    bytes = readAtMost(path, 4 * MAX_POLICY_LENGTH);
  } catch (error) {
    const isMissing = (error as NodeJS.ErrnoException).code === "ENOENT";
    const why = isMissing ? `there is no file ${resolve(path)}` : messageOf(error);
    const message = `Cannot read the tag policy ${path}: ${why}. Name a JSON file, or "effective".`;
    throw new TagPolicyError("invalid-input", message, { cause: error });
  }
  if (!bytes) throw policyTooLarge(path);
  return bytes;
}
