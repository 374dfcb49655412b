import * as z from "zod";
import { patternChecker } from "./pattern";
import { nearest, quoted } from "./problems";
import { templateProblem } from "./template";
import type { Destination, Mapping } from "./types";

/** The shorter ways to write a value. `shape.ts` expands them, and the JSON Schema lists them. */
export interface Shorthand {
  /** A list that may be an object: each key goes to the first field, its value to the second. */
  readonly pairs?: readonly [string, string];
  /** An object that may be given as just the text of this field. */
  readonly bare?: string;
}

export const shorthands = z.registry<Shorthand>();

const INDEXED_KIND = /^indexed:[a-z0-9][a-z0-9-]*(:[A-Za-z0-9][\w-]*)?$/;

type Context = z.core.$RefinementCtx;

/** The validator for one mapping in its canonical spelling. `kindNames` are the known kinds. */
export function mappingSchema(kindNames: readonly string[]): z.ZodType<Mapping> {
  const checkPattern = patternChecker();
  const pattern = text((value) => checkPattern(value).problem);
  const name = text((value) => (value === "" ? "a tag name cannot be empty" : undefined));
  const kind = text((value) => kindProblem(value, kindNames)).meta({
    anyOf: [{ enum: kindNames }, { pattern: INDEXED_KIND.source }],
  });
  const kinds = z
    .array(kind)
    .min(1, "name at least one kind, or leave this field out to mean all")
    .optional()
    .describe("The kinds that this applies to. Default: all.");
  const tags = z
    .array(z.strictObject({ name, value: z.string() }))
    .register(shorthands, { pairs: ["name", "value"] });

  const destination = z.array(
    z
      .strictObject({
        name: name.describe("The tag to fill, if it is unset."),
        value: z.string().optional().describe("Its value, taken literally."),
        template: z
          .string()
          .optional()
          .describe("Its value, with ${1} or ${name} for the pattern's groups."),
      })
      .refine(
        ({ value, template }) => (value === undefined) !== (template === undefined),
        'give either "value" or "template"',
      )
      .meta({ oneOf: [{ required: ["value"] }, { required: ["template"] }] }),
  ) as z.ZodType<Destination[]>;

  function checkTemplates(source: string, targets: readonly Destination[], context: Context): void {
    targets.forEach(({ template }, index) => {
      if (template === undefined) return;
      const { compiled } = checkPattern(source);
      const message = compiled && templateProblem(template, compiled);
      const path = ["destination", index, "template"];
      if (message) context.addIssue({ code: "custom", path, message });
    });
  }

  const copyRule = z.strictObject({
    sources: z.array(pattern).describe("Patterns for tag names. The first that matches wins."),
    destination: name.describe("The tag to fill, if it is unset."),
    move: z.boolean().optional().describe("Remove a source once the destination holds its value."),
    kinds,
  });
  const tagRule = z
    .strictObject({
      source: z.strictObject({
        name: name.describe("The tag's exact name."),
        value: pattern.describe("A pattern for its value."),
      }),
      destination,
      kinds,
    })
    .superRefine((rule, context) => {
      checkTemplates(rule.source.value, rule.destination, context);
    });
  const keyRule = z
    .strictObject({ pattern: pattern.describe("A pattern for a key element."), destination, kinds })
    .superRefine((rule, context) => {
      checkTemplates(rule.pattern, rule.destination, context);
    });
  const sanityRule = z.strictObject({
    tag_name: name.describe("The tag whose values to correct."),
    remap: z
      .array(z.strictObject({ value: z.string(), patterns: z.array(pattern).default([]) }))
      .register(shorthands, { pairs: ["value", "patterns"] })
      .default([])
      .describe("Each canonical value, with patterns for the values that it replaces."),
    otherwise: z
      .string()
      .optional()
      .describe("Replaces values that nothing matches, but never the default."),
    kinds,
  });
  const exclusion = z
    .strictObject({
      kinds,
      id: pattern.optional().describe("A pattern for the resource's id."),
      tag: z
        .strictObject({
          name: name.describe("The tag's exact name."),
          value: pattern.optional().describe("A pattern for its value. Default: any value."),
        })
        .optional(),
    })
    .refine((entry) => Object.keys(entry).length > 0, 'give "kinds", "id" or "tag"')
    .meta({ anyOf: ["kinds", "id", "tag"].map((field) => ({ required: [field] })) });
  const example = z.strictObject({
    name: z.string().optional().describe("What the example shows."),
    kind,
    id: z.string().optional().describe("The resource's id. Default: its first key element."),
    key_elements: z.array(z.string()).default([]).describe("The names that keys rules read."),
    tags: tags.default([]).describe("The resource's tags."),
    parent_tags: tags.optional().describe("The corrected tags of its parent."),
    expected: tags.default([]).describe("Tags that it must end up with. It may have others."),
    absent: z.array(name).optional().describe("Names of tags that it must end up without."),
  });

  return z.strictObject({
    copy_tags: section(copyRule, "Fills a tag from a tag of another name."),
    tags: section(tagRule, "Fills tags when another tag's value matches."),
    keys: section(keyRule, "Fills tags when a key element, such as the resource's name, matches."),
    inherit: section(
      z.strictObject({ name, kinds }).register(shorthands, { bare: "name" }),
      "Names of tags to fill from the resource's parent.",
    ),
    defaults: tags.default([]).describe("Values for the tags that nothing else fills."),
    sanity: section(sanityRule, "Corrects the spelling of values, old and new."),
    remove: section(
      z.strictObject({ pattern, kinds }).register(shorthands, { bare: "pattern" }),
      "Patterns for the names of tags to remove.",
    ),
    exclude: section(exclusion, "Resources to leave alone. All the fields of an entry must match."),
    examples: section(example, "Cases that tag-policy check runs."),
  });
}

function section<T>(item: z.ZodType<T>, description: string): z.ZodType<T[]> {
  return z.array(item).default([]).describe(description);
}

function text(problemWith: (value: string) => string | undefined): z.ZodString {
  return z.string().superRefine((value, context) => {
    const message = problemWith(value);
    if (message !== undefined) context.addIssue({ code: "custom", message });
  });
}

function kindProblem(name: string, known: readonly string[]): string | undefined {
  if (known.includes(name) || INDEXED_KIND.test(name)) return undefined;
  if (name === "all") return "to mean all kinds, leave this field out";
  if (name.startsWith("indexed")) return "write indexed:<service> or indexed:<service>:<type>";
  const guess = nearest(name, known);
  const advice = guess?.close ? `Did you mean "${guess.name}"?` : "tag-policy kinds lists them.";
  return `unknown kind ${quoted(name)}. ${advice}`;
}
