import { z } from "zod";

// The parts that saved plans and journals share.

export const refSchema = z.object({ kind: z.string(), region: z.string(), id: z.string() });

export const targetSchema = refSchema.extend({
  arn: z.string(),
  details: z.record(z.string(), z.string()).optional(),
});

export const changeSchema = z.object({
  key: z.string(),
  oldValue: z.string().nullable(),
  newValue: z.string().nullable(),
  rule: z.string(),
  source: z.string().optional(),
  respelt: z.object({ from: z.string(), rule: z.string() }).optional(),
  needs: z.array(z.string()).readonly().optional(),
});
