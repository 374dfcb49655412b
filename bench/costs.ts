/**
 * `npm run bench:costs -- [ROWS]` times a plan with a generated cost file against the file's parser
 * alone, in CPU time, and gives the peak memory of each.
 */
import { spawn } from "node:child_process";
import { once } from "node:events";
import { createWriteStream, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pipeline } from "node:stream/promises";
import { createGzip } from "node:zlib";
import { stringify } from "csv-stringify/sync";
import { build } from "../scripts/tools/build";
import { chunks } from "../src/lists";
import { columns } from "../src/report/columns";
import { numeral } from "../src/words";
import { parquetOf, type Row, tableOf } from "../test/sources/costs/bills";
import { startFakeAws } from "../test/support/fake-aws";
import { createWorkspace, TAG_POLICY, type Workspace } from "../test/support/programs";
import { ROOT } from "../test/support/root";

const BILLED = 50_000;
const SCANNED = 2000;

/** Each parses the whole file, and does nothing with it. */
const PARSERS = {
  "bill.csv.gz": `import { createReadStream } from "node:fs";
    import { createGunzip } from "node:zlib";
    import { parse } from "csv-parse";
    createReadStream(process.argv[1]).pipe(createGunzip()).pipe(parse()).resume();`,
  "bill.parquet": `import { asyncBufferFromFile, parquetScan, parquetSchema } from "hyparquet";
    import { compressors } from "hyparquet-compressors";
    const scan = await parquetScan({ file: await asyncBufferFromFile(process.argv[1]), compressors });
    for (const range of scan.ranges) {
      for (const { element } of parquetSchema(scan.metadata).children) {
        await scan.readColumn({ column: element.name, ...range });
      }
    }`,
};

const instanceId = (index: number) => `i-${index.toString(16).padStart(17, "0")}`;

/** Every row is of this account, and the files have only columns that are used: the worst case. */
function rowsOf(count: number): Row[] {
  return Array.from({ length: count }, (_, index) => ({
    id: instanceId(index % BILLED),
    cost: ((index % 997) / 1000).toFixed(10),
    service: "AmazonEC2",
    region: "us-east-1",
    day: `2026-09-${String(1 + (index % 29)).padStart(2, "0")}`,
    tags: { user_team: `team-${index % 40}`, user_env: "prd" },
  }));
}

function* csvOf(rows: readonly Row[]) {
  for (const [index, part] of chunks(rows, 10_000).entries()) {
    yield stringify(tableOf(part, "cur2").slice(index === 0 ? 0 : 1));
  }
}

async function measure({ dir, env }: Workspace, args: readonly string[]) {
  const file = join(dir, "measured.json");
  const command = [join(__dirname, "measure.py"), file, process.execPath, ...args];
  const child = spawn("python3", command, {
    cwd: ROOT,
    env,
    stdio: ["ignore", "ignore", "inherit"],
  });
  const [code] = await once(child, "close");
  if (code !== 0) throw new Error(`A measured run exited with ${code}.`);
  return JSON.parse(readFileSync(file, "utf8")) as { cpuSeconds: number; megabytes: number };
}

async function compare(workspace: Workspace, name: keyof typeof PARSERS, total: number) {
  const [file, config, out] = [name, "config.json", "plan.json"].map((it) =>
    join(workspace.dir, it),
  );
  const plan = [
    TAG_POLICY,
    "plan",
    "--kinds",
    "ec2-instances",
    "--config",
    config,
    "--out",
    out,
    "--log-level",
    "warn",
  ];
  const parser = await measure(workspace, ["--input-type=module", "-e", PARSERS[name], file]);
  const product = await measure(workspace, [...plan, "--costs", file]);
  const { spend } = JSON.parse(workspace.read("plan.json"));
  if (!(Math.abs(spend.total - total) < 0.01)) throw new Error(`${spend.total} is not ${total}.`);
  return [
    `${name} (${Math.round(statSync(file).size / 1e6)} MB)`,
    ...[parser, product].map(
      (it) => `${it.cpuSeconds.toFixed(1)} s, ${Math.round(it.megabytes)} MB`,
    ),
    (product.cpuSeconds / parser.cpuSeconds).toFixed(2),
  ];
}

async function main(count: number) {
  if (!Number.isInteger(count) || count < 1) throw new Error("Give a number of rows.");
  await build();
  const aws = await startFakeAws({ pageSize: Infinity });
  const workspace = createWorkspace(aws.url, { "config.json": { defaults: { team: "unknown" } } });
  try {
    for (let n = 0; n < SCANNED; n++) aws.add({ kind: "ec2-instances", id: instanceId(n) });
    const rows = rowsOf(count);
    const total = rows.reduce((sum, { cost }) => sum + Number(cost), 0);
    await pipeline(
      csvOf(rows),
      createGzip(),
      createWriteStream(join(workspace.dir, "bill.csv.gz")),
    );
    writeFileSync(join(workspace.dir, "bill.parquet"), parquetOf(rows, 100_000));
    const table = [[`${numeral(count)} rows`, "Parser alone", "Whole plan", "Ratio"]];
    table.push(await compare(workspace, "bill.csv.gz", total));
    table.push(await compare(workspace, "bill.parquet", total));
    console.log(columns(table));
  } finally {
    workspace.remove();
    await aws.close();
  }
}

void main(Number(process.argv[2] ?? 1_000_000));
