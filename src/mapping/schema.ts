import * as z from "zod";
import { account, limitFields, name, region, shorthands, text } from "./fields";
import { patternChecker } from "./pattern";
import { lookupRules } from "./schema-lookup";
import { templateProblem } from "./template";
import type { Destination, Mapping } from "./types";

type Context = z.core.$RefinementCtx;

/** The validator for one mapping in its canonical spelling. `kindNames` are the known kinds. */
export function mappingSchema(kindNames: readonly string[]): z.ZodType<Mapping> {
  const checkPattern = patternChecker();
  const pattern = text((value) => checkPattern(value).problem);
  const { kind, parentKinds, limits, options } = limitFields(kindNames);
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
    ...options,
  });
  const tagRule = z
    .strictObject({
      source: z.strictObject({
        name: name.describe("The tag's exact name."),
        value: pattern.describe("A pattern for its value."),
      }),
      destination,
      ...options,
    })
    .superRefine((rule, context) => {
      checkTemplates(rule.source.value, rule.destination, context);
    });
  const keyRule = z
    .strictObject({
      pattern: pattern.describe("A pattern for a key element."),
      destination,
      ...options,
    })
    .superRefine((rule, context) => {
      checkTemplates(rule.pattern, rule.destination, context);
    });
  const sanityRule = z
    .strictObject({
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
      partial: z
        .boolean()
        .optional()
        .describe("Do not report the values that remap does not know."),
      ...options,
    })
    .refine(
      ({ partial, otherwise }) => !partial || otherwise === undefined,
      '"partial" leaves other values as they are, and "otherwise" replaces them. Give only one',
    );
  const creatorRule = z
    .strictObject({
      tag: name.describe("The tag to fill, if it is unset."),
      people: z
        .array(pattern)
        .optional()
        .describe("Patterns for roles whose session names are people, besides Identity Center's."),
      ...options,
    })
    .register(shorthands, { bare: "tag" });
  const exclusion = z
    .strictObject({
      ...limits,
      id: pattern.optional().describe("A pattern for the resource's id."),
      tag: z
        .strictObject({
          name: name.describe("The tag's exact name."),
          value: pattern.optional().describe("A pattern for its value. Default: any value."),
        })
        .optional(),
    })
    .refine(
      (entry) => Object.keys(entry).length > 0,
      'give "kinds", "id" or "tag", or "accounts" or "regions"',
    )
    .meta({ anyOf: [...Object.keys(limits), "id", "tag"].map((field) => ({ required: [field] })) });
  const example = z.strictObject({
    name: z.string().optional().describe("What the example shows."),
    kind,
    id: z.string().optional().describe("The resource's id. Default: its first key element."),
    arn: z.string().optional().describe("Its ARN, for a lookup by arn."),
    account: account.optional().describe("Its account. Default: one that no rule names."),
    region: region.optional().describe("Its region. Default: one that no rule names."),
    creator: z.string().optional().describe("Who created it. Default: nobody who is known."),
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
      z
        .strictObject({ name, from: parentKinds, ...options })
        .register(shorthands, { bare: "name" }),
      "Names of tags to fill from the resource's parent.",
    ),
    creator: creatorRule
      .optional()
      .describe("Fills a tag with who created the resource, from CloudTrail's event history."),
    lookup: lookupRules(options).optional().describe("Fills tags from a table."),
    defaults: tags.default([]).describe("Values for the tags that nothing else fills."),
    sanity: section(sanityRule, "Corrects the spelling of values, old and new."),
    remove: section(
      z.strictObject({ pattern, ...options }).register(shorthands, { bare: "pattern" }),
      "Patterns for the names of tags to remove.",
    ),
    protect: z
      .array(pattern)
      .optional()
      .describe("Patterns for the names of tags that are never added, changed or removed."),
    organization_policy: text((value) => (value === "" ? 'give "effective" or a file' : undefined))
      .optional()
      .describe('The organization\'s tag policy: "effective" to ask AWS for it, or a file.'),
    exclude: section(exclusion, "Resources to leave alone. All the fields of an entry must match."),
    examples: section(example, "Cases that tag-policy check runs."),
  });
}

function section<T>(item: z.ZodType<T>, description: string): z.ZodType<T[]> {
  return z.array(item).default([]).describe(description);
}
