import { Option } from "commander";
import { TagPolicyError } from "../../errors";
import { iamPolicies, iamPolicy, type IamPolicyOptions } from "../../run/iam-policy";
import { plural } from "../../words";
import { addExamples, type Define, type Invocation, setAction } from "../command";
import { readConfig, textOption } from "../flags";
import { addOptionFlags } from "../option-flags";

interface Flags extends Omit<IamPolicyOptions, "mapping"> {
  readonly config?: string;
  readonly part?: string;
}

export const define: Define = (command) => {
  addOptionFlags(command, "kinds");
  command
    .addOption(
      new Option("--access <level>", "read is enough to plan; apply and undo need write")
        .choices(["read", "write"])
        .default("read"),
    )
    .addOption(textOption("--config <file>", "also allow what this mapping looks up"))
    .addOption(textOption("--journal <place>", "also allow this s3:// journal"))
    .addOption(textOption("--costs <place>", "also allow reading these s3:// cost files"))
    .option("--inherit", "also allow reading parents, for a mapping with inherit")
    .addOption(textOption("--part <number>", "print one part that fits in a managed policy"));
  addExamples(
    command,
    "iam-policy --kinds all --part 1",
    "iam-policy --config mapping.yaml --access write --journal s3://my-bucket/tag-policy",
  );
  setAction(command, run);
};

function run({ flags: { config, part, ...flags }, output }: Invocation<Flags>): number {
  const options = {
    ...flags,
    mapping: config === undefined ? undefined : readConfig(config, output),
  };
  const parts = iamPolicies(options);
  const document = part === undefined ? iamPolicy(options) : parts[Number(part) - 1];
  if (!document) {
    const message = `--part must be a number from 1 to ${parts.length}, as this policy has ${plural(parts.length, "part")}.`;
    throw new TagPolicyError("invalid-input", message);
  }
  output.print(JSON.stringify(document, null, 2));
  if (part !== undefined) output.info(`Part ${part} of ${parts.length}.`);
  else if (parts.length > 1) {
    output.warn(
      `This is too long for one managed policy. Print it in parts that fit, with --part 1 to --part ${parts.length}.`,
    );
  }
  return 0;
}
