import { z } from "zod";
import { TagPolicyError } from "../../src/errors";
import { printable } from "../../src/report";

export const text = z.string().min(1, "must not be empty");

/** `pulumi config set --path` stores digits as a number. */
const digitsOrText = z.preprocess(
  (value) => (Number.isSafeInteger(value) ? String(value) : value),
  text,
);

export const accountIds = z.array(
  digitsOrText.pipe(
    z.string().regex(/^\d{12}$/, "must be 12 digits; quote it to keep leading zeros"),
  ),
);

/** Names the known fields when it meets another, since a misspelt one must not pass as absent. */
export function fields<Shape extends z.ZodRawShape>(
  shape: Shape,
): z.ZodObject<Shape, z.core.$strict> {
  return z.strictObject(shape, {
    error: (issue) =>
      issue.code === "unrecognized_keys"
        ? `unknown field ${issue.keys.join(", ")}; the fields are ${Object.keys(shape).join(", ")}`
        : undefined,
  });
}

export const sessionFields = {
  roleArn: text,
  sessionName: digitsOrText.optional(),
  duration: text.optional(),
  policy: text.optional(),
  policyArns: z.array(text).optional(),
};

export const roleFields = {
  ...sessionFields,
  externalId: digitsOrText.optional(),
  sourceIdentity: digitsOrText.optional(),
  tags: z.record(z.string(), z.string()).optional(),
  transitiveTagKeys: z.array(text).optional(),
};

/** Lists every problem. None quotes the value, which may be a secret. */
export function validate<Value>(schema: z.ZodType<Value>, value: unknown, prefix = ""): Value {
  const parsed = schema.safeParse(value, {
    error: ({ code, input }) =>
      code === "invalid_type" && input === undefined ? "is required" : undefined,
  });
  if (parsed.success) return parsed.data;
  const problems = parsed.error.issues.map(({ path, message }) =>
    printable(path.length > 0 ? `${prefix}${z.core.toDotPath(path)}: ${message}` : message),
  );
  throw new TagPolicyError("invalid-input", problems.join("\n"));
}
