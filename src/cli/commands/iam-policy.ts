import { Option } from "commander";
import { iamPolicy } from "../../aws/iam-policy";
import { addExamples, type Define, type Invocation, setAction } from "../command";
import { kindsOption, type Selection, textOption } from "../flags";

interface Flags {
  readonly kinds?: Selection;
  readonly access: "read" | "write";
  readonly journal?: string;
}

export const define: Define = (command) => {
  command
    .addOption(kindsOption())
    .addOption(
      new Option("--access <level>", "read is enough to plan; apply and undo need write")
        .choices(["read", "write"])
        .default("read"),
    )
    .addOption(textOption("--journal <place>", "also allow this s3:// journal"));
  addExamples(
    command,
    "iam-policy --kinds all",
    "iam-policy --access write --journal s3://my-bucket/tag-policy",
  );
  setAction(command, run);
};

function run({ flags: { kinds, access, journal }, output }: Invocation<Flags>): number {
  output.print(JSON.stringify(iamPolicy({ kinds, access, journal }), null, 2));
  return 0;
}
