import { describeUnread } from "../../report";
import { describeBasis } from "../../report/spend";
import { describeWorksheet, worksheetAsCsv } from "../../report/worksheet";
import { runWorksheet } from "../../run/worksheet";
import { addAwsFlags, type AwsFlags, withAws } from "../aws-flags";
import { addExamples, type Define, type Invocation, setAction } from "../command";
import {
  addScanFlags,
  checkKinds,
  configOption,
  costsOption,
  parseList,
  readConfig,
  type ScanFlags,
} from "../flags";

interface Flags extends AwsFlags, ScanFlags {
  readonly config: string;
  readonly tags?: readonly string[];
  readonly costs?: string;
}

export const define: Define = (command) => {
  command
    .addOption(configOption())
    .option("--tags <a,b>", "the tags to fill in (default: those the mapping manages)", parseList)
    .addOption(costsOption());
  addScanFlags(command);
  addAwsFlags(command);
  addExamples(
    command,
    "worksheet --tags team --costs bill.csv.gz > owners.csv",
    "worksheet --tags team,env --kinds all --regions all > owners.csv",
  );
  setAction(command, run);
};

function run({ flags, output }: Invocation<Flags>): Promise<number> {
  const { kinds, regions, tags } = flags;
  checkKinds(flags);
  const mapping = readConfig(flags.config, output);

  return withAws(flags, output, async ({ connection, control }) => {
    const options = { mapping, kinds, regions, tags, costs: flags.costs };
    const { worksheet, plan, costs } = await runWorksheet(connection, options, control);
    output.print(worksheetAsCsv(worksheet));
    plan.notices.forEach(output.info);
    costs?.warnings.forEach(output.warn);
    if (costs?.column) output.info(`Costs are in ${costs.currency} (${describeBasis(costs)}).`);
    describeUnread(plan.unread).forEach(output.error);
    if (plan.unread.length > 0) output.warn("Only the resources that could be read are listed.");
    output.info(describeWorksheet(worksheet));
    return plan.unread.length > 0 ? 1 : 0;
  });
}
