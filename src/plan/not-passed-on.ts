import * as z from "zod";
import type { Data } from "../mapping/fields";
import { refSchema } from "./schemas";

export const notPassedOnSchema = refSchema.extend({
  keys: z.array(z.string()),
  /** The kind of its children. */
  children: z.string(),
  /** The name of the setting to change, as AWS's API has it. */
  setting: z.string(),
  /** The cost of the children that lack one of the tags. Set if the plan was made with costs. */
  atStake: z.number().optional(),
});

/** A parent that has tags and does not give them to the children that AWS creates for it. */
export type NotPassedOn = Data<typeof notPassedOnSchema>;
