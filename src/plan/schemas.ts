import { z } from "zod";

// The parts that saved plans and journals share.

export { changeSchema } from "../rules/types";

export const refSchema = z.object({ kind: z.string(), region: z.string(), id: z.string() });

export const targetSchema = refSchema.extend({
  arn: z.string(),
  details: z.record(z.string(), z.string()).optional(),
});
