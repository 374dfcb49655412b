import { describeUnread } from "../../report";
import { suggestionAsJson, suggestionAsYaml } from "../../report/suggestion-file";
import { suggestionAsText } from "../../report/suggestion-text";
import { takeInventory } from "../../run/inventory";
import { suggestMapping } from "../../suggest";
import { addAwsFlags, type AwsFlags, withAws } from "../aws-flags";
import { addExamples, type Define, type Invocation, setAction } from "../command";
import {
  addScanFlags,
  checkKinds,
  formatOption,
  parseList,
  readConfig,
  type ScanFlags,
  textOption,
} from "../flags";

interface Flags extends AwsFlags, ScanFlags {
  readonly config?: string;
  readonly tags?: readonly string[];
  readonly format: "json" | "yaml";
}

export const define: Define = (command) => {
  command
    .addOption(textOption("--config <file>", "a mapping to add to; the file is not changed"))
    .option("--tags <a,b>", "the tags to manage (default: those like categories)", parseList)
    .addOption(formatOption("json", "yaml"));
  addScanFlags(command);
  addAwsFlags(command);
  addExamples(
    command,
    "suggest > config.json",
    "suggest --tags env,team --regions all --format yaml > mapping.yaml",
    "suggest --config config.json > extended.json",
  );
  setAction(command, run);
};

function run({ flags, output }: Invocation<Flags>): Promise<number> {
  const { config, kinds, regions, tags } = flags;
  checkKinds(flags);
  const existing = config === undefined ? undefined : readConfig(config, output);

  return withAws(flags, output, async ({ connection, control }) => {
    const inventory = await takeInventory(
      connection,
      { kinds, regions, mapping: existing },
      control,
    );
    inventory.notices.forEach(output.info);
    describeUnread(inventory.unread).forEach(output.error);

    const suggestion = suggestMapping(inventory.resources, { existing, tags });
    output.print((flags.format === "yaml" ? suggestionAsYaml : suggestionAsJson)(suggestion));
    output.info(suggestionAsText(suggestion, inventory.resources.length));
    if (inventory.unread.length === 0) return 0;
    output.warn("The mapping is valid, but rests only on the resources that could be read.");
    return 1;
  });
}
