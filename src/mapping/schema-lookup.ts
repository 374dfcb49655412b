import * as z from "zod";
import { name, type OptionFields, shorthands, text } from "./fields";
import { quoted } from "./problems";
import { tableOfRows, tagsReadBy } from "./table";
import type { LookupRule } from "./types";

type Context = z.core.$RefinementCtx;

const column = text((value) => (value.trim() === "" ? "a column needs a name" : undefined));
const fact = text((value) =>
  /^(tag:.+|account|region|id|arn)$/s.test(value)
    ? undefined
    : `a column is compared with tag:NAME, account, region, id or arn, not with ${quoted(value)}. ` +
      `For the tag of that name, write ${quoted(`tag:${value}`)}.`,
);

export function lookupRules(options: OptionFields): z.ZodType<LookupRule[]> {
  const rule = z
    .strictObject({
      file: text((value) => (value === "" ? "name a CSV file" : undefined))
        .optional()
        .describe("A CSV file. A relative path starts at the mapping's folder."),
      rows: z
        .array(
          z
            .array(z.strictObject({ column, value: z.string() }))
            .register(shorthands, { pairs: ["column", "value"] }),
        )
        .optional()
        .describe("The table itself, in place of a file: one object for each row."),
      by: z
        .array(z.strictObject({ column, fact }))
        .min(1, "name at least one column, as in { Team: tag:team }")
        .register(shorthands, { pairs: ["column", "fact"] })
        .describe("Columns, each with what it must equal: tag:NAME, account, region, id or arn."),
      fill: z
        .array(z.strictObject({ name, column }))
        .min(1, "name at least one tag, as in { cost-center: Cost centre }")
        .register(shorthands, { pairs: ["name", "column"] })
        .describe("Tags, each with the column that holds its value."),
      overwrite: z.boolean().optional().describe("Also replace a value that is set."),
      ...options,
    })
    .superRefine(checkRule)
    .meta({ oneOf: [{ required: ["file"] }, { required: ["rows"] }] });
  return z.array(rule).superRefine(checkCircles);
}

function checkRule(rule: LookupRule, context: Context): void {
  if ((rule.file === undefined) === (rule.rows === undefined)) {
    context.addIssue({ code: "custom", message: 'give either "file" or "rows"' });
  } else if (rule.rows) {
    for (const message of tableOfRows(rule).problems) {
      context.addIssue({ code: "custom", path: ["rows"], message });
    }
  }
}

/**
 * Tables that overwrite the tags that they are looked up by could go round for ever. Letter case
 * does not count here, since a tag policy can make one key of two spellings.
 */
function checkCircles(rules: readonly LookupRule[], context: Context): void {
  const overwriting = rules.filter(({ overwrite }) => overwrite);
  const filled = ({ fill }: LookupRule): string[] => fill.map((it) => it.name.toLowerCase());
  const readAmong = (rule: LookupRule, keys: ReadonlySet<string>): string | undefined =>
    tagsReadBy(rule).find((key) => keys.has(key.toLowerCase()));
  rules.forEach((rule, index) => {
    if (!rule.overwrite) return;
    const reached = new Set(filled(rule));
    for (let size = 0; size < reached.size;) {
      size = reached.size;
      const next = overwriting.filter((it) => readAmong(it, reached) !== undefined);
      for (const key of next.flatMap(filled)) reached.add(key);
    }
    const key = readAmong(rule, reached);
    if (key === undefined) return;
    const message =
      `the row is chosen by the tag ${quoted(key)}, which is overwritten as a result, so the tags ` +
      "might never settle. To correct a tag's own values, use sanity.";
    context.addIssue({ code: "custom", path: [index, "overwrite"], message });
  });
}
