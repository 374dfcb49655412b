import { Argument, InvalidArgumentError, program } from "commander";
import { build } from "../scripts/tools/build";
import { startFakeAws } from "../test/support/fake-aws";
import { DERIVED } from "../test/support/fake-aws/services";
import { CASES, type Figure } from "./cases";
import { describeRun, figuresOf, writeIntoManual } from "./report";
import { Stage } from "./stage";
import { custodianFolder } from "./tools";

function parseScale(text: string) {
  if (Number(text) > 0 && Number(text) <= 10) return Number(text);
  throw new InvalidArgumentError("Give a number above 0 and up to 10, such as 0.1.");
}

async function bench(names: string[], flags: { scale: number; calls?: true; write?: true }) {
  if (flags.write && (names.length > 0 || flags.scale !== 1)) {
    program.error("The manual's figures come from one whole run: --write takes no case or scale.");
  }
  await build();
  await custodianFolder();
  DERIVED.loadAll();
  const aws = await startFakeAws();
  const stage = new Stage(aws, flags.scale, (run) =>
    console.error(describeRun(run, !!flags.calls)),
  );
  const results = new Map<string, Figure[]>();
  try {
    for (const [name, { title, run }] of Object.entries(CASES)) {
      if (names.length > 0 && !names.includes(name)) continue;
      console.error(`${name}: ${title}`);
      results.set(title, await run(stage));
    }
  } finally {
    await aws.close();
  }
  const figures = await figuresOf(results, stage.runs);
  console.log(`\n${figures}`);
  if (flags.write) writeIntoManual(figures);
}

program
  .name("npm run bench --")
  .description("Measures tag-policy beside Cloud Custodian on a simulated AWS.")
  .addArgument(new Argument("[cases...]", "default: all").choices(Object.keys(CASES)))
  .option("--scale <factor>", "multiply every size, for a quick trial", parseScale, 1)
  .option("--calls", "list each run's calls by action")
  .option("--write", "put the figures into docs/performance.md")
  .action(bench)
  .parseAsync()
  .catch((error: Error) => {
    console.error(error.message);
    process.exitCode = 1;
  });
