import { Option } from "commander";
import { iamPolicy, type IamPolicyOptions } from "../../run/iam-policy";
import { addExamples, type Define, type Invocation, setAction } from "../command";
import { kindsOption, textOption } from "../flags";

export const define: Define = (command) => {
  command
    .addOption(kindsOption())
    .addOption(
      new Option("--access <level>", "read is enough to plan; apply and undo need write")
        .choices(["read", "write"])
        .default("read"),
    )
    .addOption(textOption("--journal <place>", "also allow this s3:// journal"))
    .option("--inherit", "also allow reading parents, for a mapping with inherit");
  addExamples(
    command,
    "iam-policy --kinds all",
    "iam-policy --access write --journal s3://my-bucket/tag-policy",
  );
  setAction(command, run);
};

function run({ flags, output }: Invocation<IamPolicyOptions>): number {
  output.print(JSON.stringify(iamPolicy(flags), null, 2));
  return 0;
}
