import { z } from "zod";
import type { Wording } from "../../src/options/fields";
import { printable } from "../../src/report";

/** Problems as Pulumi words those of a resource's properties. */
export function byProperty(prefix = ""): Wording {
  return (issue) => {
    const problem =
      issue.code === "unrecognized_keys"
        ? `unknown field ${issue.keys.join(", ")}; the fields are ${issue.message}`
        : issue.message;
    const path = z.core.toDotPath(issue.path);
    return printable(path === "" ? problem : `${prefix}${path}: ${problem}`);
  };
}
