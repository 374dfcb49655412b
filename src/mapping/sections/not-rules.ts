import * as z from "zod";
import { settingsSchema } from "../../options/settings";
import { account, listOf, name, ou, region, tagList } from "../fields";
import { defineSection } from "./section";

// The sections that change no tag.

export const settings = defineSection({
  schema: () =>
    settingsSchema.optional().describe("Defaults for options. A flag or an input wins."),
});

export const exclude = defineSection({
  schema: ({ pattern, limits }) =>
    listOf(
      "Resources to leave alone. All the fields of an entry must match.",
      z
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
          'give "kinds", "id" or "tag", or "accounts", "regions" or "ous"',
        )
        .meta({
          anyOf: [...Object.keys(limits), "id", "tag"].map((field) => ({ required: [field] })),
        }),
    ),
});

export const examples = defineSection({
  schema: ({ kind }) =>
    listOf(
      "Cases that tag-policy check runs.",
      z.strictObject({
        name: z.string().optional().describe("What the example shows."),
        kind,
        id: z.string().optional().describe("The resource's id. Default: its first key element."),
        arn: z.string().optional().describe("Its ARN, for a lookup by arn."),
        account: account.optional().describe("Its account. Default: one that no rule names."),
        region: region.optional().describe("Its region. Default: one that no rule names."),
        ou: ou.optional().describe("Its account's OU. Default: one that no rule names."),
        creator: z.string().optional().describe("Who created it. Default: nobody who is known."),
        key_elements: z.array(z.string()).default([]).describe("The names that keys rules read."),
        tags: tagList.default([]).describe("The resource's tagList."),
        parent_tags: tagList.optional().describe("The corrected tags of its parent."),
        account_tags: tagList.optional().describe("The tags of its account in Organizations."),
        expected: tagList
          .default([])
          .describe("Tags that it must end up with. It may have others."),
        absent: z.array(name).optional().describe("Names of tags that it must end up without."),
      }),
    ),
});
