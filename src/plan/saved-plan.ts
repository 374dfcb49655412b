import { z } from "zod";
import { TagPolicyError } from "../errors";
import { parseMapping } from "../mapping";
import { CONTROLLERS } from "./controllers";
import { changeSchema, refSchema, targetSchema } from "./schemas";
import { spendSchema } from "./spend-types";
import type { Plan } from "./types";

const count = z.int().nonnegative();
const texts = z.array(z.string());
const coverage = z.object({ real: count, default: count, missing: count });
const place = refSchema.omit({ id: true });
const key = z.string();
const reason = z.string();

const inherited = z.union([
  z.object({ key, value: z.string(), parent: z.string(), rule: z.string().optional() }),
  z.object({ key, problem: z.string(), rule: z.string().optional() }),
]);
const creator = z.union([
  z.object({ name: z.string() }),
  z.object({ unknown: reason }),
  z.object({ problem: reason }),
]);
const cell = z.object({ value: z.string(), line: count }).nullable();
const policyTag = z.object({
  key,
  anyCase: z.boolean().optional(),
  values: texts.optional(),
  enforcedFor: texts,
  requiredFor: texts,
});
const sources = z.object({
  lookup: z.array(z.array(z.object({ by: texts, fill: z.array(cell) }))).optional(),
  policy: z.object({ tags: z.array(policyTag) }).optional(),
});
const noncompliant = refSchema.extend({
  key,
  value: z.string().optional(),
  problem: z.enum(["key", "value", "missing"]),
});

const planSchema = z.object({
  formatVersion: z.literal(1),
  accountId: z.string(),
  kinds: texts,
  regions: texts,
  mapping: z.unknown(),
  sources: sources.optional(),
  scanned: count,
  excluded: count,
  resources: z.array(
    targetSchema.extend({
      keyElements: texts,
      inherited: z.array(inherited).optional(),
      creator: creator.optional(),
      fromIndex: z.literal(true).optional(),
      sideEffect: z.string().optional(),
      controller: z.enum(CONTROLLERS).optional(),
      changes: z.array(changeSchema),
    }),
  ),
  skipped: z.array(
    refSchema.extend({ change: changeSchema, outcome: z.enum(["skipped", "deferred"]), reason }),
  ),
  unread: z.array(place.extend({ id: z.string().optional(), reason })),
  conflicts: z.array(refSchema.extend({ key, reason })),
  unmatched: z.array(z.object({ key, value: z.string(), count })),
  coverage: z.array(place.extend({ key, now: coverage, after: coverage })),
  spend: spendSchema.optional(),
  noncompliant: z.array(noncompliant).optional(),
  notices: texts,
});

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
