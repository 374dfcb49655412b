import { z } from "zod";
import { TagPolicyError } from "../errors";
import { parseMapping } from "../mapping";
import { type Plan, planSchema } from "./types";

export function serialisePlan(plan: Plan): string {
  return JSON.stringify(plan, null, 2);
}

/** Checks a plan that was stored or handed in. `origin` names it in errors. */
export function parsePlan(data: unknown, origin: string, kinds: readonly string[]): Plan {
  const version = (data as Partial<Record<string, unknown>> | null)?.formatVersion;
  if (typeof version === "number" && version > 1) {
    throw new TagPolicyError(
      "invalid-input",
      `${origin} has format version ${String(version)}, from a later release. Upgrade pulumi-tag-policy.`,
    );
  }
  const parsed = planSchema.safeParse(data);
  if (!parsed.success) {
    const [issue] = parsed.error.issues;
    throw notAPlan(origin, `${z.core.toDotPath(issue?.path ?? [])}: ${issue?.message ?? ""}`);
  }
  return { ...parsed.data, mapping: parseMapping(parsed.data.mapping, { kinds }) };
}

export function notAPlan(origin: string, cause: string): TagPolicyError {
  return new TagPolicyError(
    "invalid-input",
    `${origin} cannot be read as a saved plan (${cause}). Make one with "tag-policy plan --out FILE".`,
  );
}
