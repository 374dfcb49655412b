import * as z from "zod";
import type { Data } from "../mapping/fields";
import { changeSchema, refSchema } from "./schemas";

const text = z.string();
const count = z.int().nonnegative();

const heldChange = changeSchema.extend({
  /** Set if the state's default tags, or the stack's tags, decide this key on the resource. */
  shared: z.literal(true).optional(),
});

const heldResource = refSchema.extend({
  /** Terraform's address, Pulumi's URN, or CloudFormation's logical id. */
  address: text,
  /** Pulumi's file and line, or the CDK construct's path. */
  source: text.optional(),
  /** The argument or property that holds its tags. */
  field: text,
  /** How `field` is written, if not as a map: as a list of tags, or as the value of one tag. */
  form: z.enum(["list", "value"]).optional(),
  /** Set if CloudFormation replaces the resource when its tags in the template change. */
  replaces: z.literal(true).optional(),
  changes: z.array(heldChange),
});

/** A state or a stack that declares some of the plan's resources. */
export const codeOwnerSchema = z.object({
  tool: z.enum(["terraform", "pulumi", "cloudformation"]),
  /** A state's path or URL, or a stack's name. */
  name: text,
  /** Set for a CloudFormation stack. */
  region: text.optional(),
  /** For a nested stack: the stack whose deployment sets its tags. */
  root: text.optional(),
  /** How many taggable resources it declares in all accounts, and how many of them this plan found. */
  declared: count,
  found: count,
  /**
   * By key, what the resources that take it from the shared tags should hold; `null` is no tag. Two
   * values are enough to show that they disagree. This lets plans of several accounts be combined.
   */
  wanted: z.array(z.object({ key: text, values: z.array(text.nullable()) })),
  /** Only those with changes that are held back. */
  resources: z.array(heldResource),
});

export type CodeOwner = Data<typeof codeOwnerSchema>;
export type HeldResource = Data<typeof heldResource>;
export type HeldChange = Data<typeof heldChange>;
