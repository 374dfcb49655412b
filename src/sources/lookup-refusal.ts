import { TagPolicyError } from "../errors";
import { describeProblem } from "../mapping/problems";

/** `name` is such as `teams.csv of lookup[0]`. */
export function unusableTable(name: string, problems: readonly string[]): TagPolicyError {
  const lines = problems.map((message) => describeProblem({ message }, () => undefined));
  const heading = `The table ${name} cannot be used, so no tag was changed:`;
  return new TagPolicyError("invalid-input", [heading, ...lines].join("\n  "));
}
