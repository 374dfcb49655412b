import { InvalidArgumentError } from "commander";
import { z } from "zod";
import type { AssumeRole } from "../aws/identity/settings";

const ROLE = z.strictObject({
  roleArn: z.string().regex(/^arn:[^:]+:iam::\d{12}:role\/./, "expected the ARN of an IAM role"),
  externalId: z.string().optional(),
  sessionName: z.string().optional(),
  duration: z.string().optional(),
  policy: z.string().optional(),
  policyArns: z.array(z.string()).optional(),
  sourceIdentity: z.string().optional(),
  tags: z.record(z.string(), z.string()).optional(),
  transitiveTagKeys: z.array(z.string()).optional(),
}) satisfies z.ZodType<AssumeRole>;

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    throw new InvalidArgumentError("It is not valid JSON.");
  }
}

/** An ARN, or one entry of `aws:assumeRoles` as JSON. Giving the flag again extends the chain. */
export function parseRole(text: string, earlier: readonly AssumeRole[] = []): AssumeRole[] {
  const role = ROLE.safeParse(
    text.trimStart().startsWith("{") ? parseJson(text) : { roleArn: text },
  );
  if (role.success) return [...earlier, role.data];
  const problems = role.error.issues.map(({ path, message }) => [...path, message].join(": "));
  throw new InvalidArgumentError(`${problems.join("; ")}.`);
}
