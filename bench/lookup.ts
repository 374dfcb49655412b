// What a table of 100,000 rows adds to a plan, beside the CSV parser alone on the same file.
// Run with `npm run bench:lookup -- [rows]`.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import { compileRules } from "../src/rules";
import { readTables } from "../src/sources/lookup";
import { mappingOf } from "../test/support/mappings";

const count = Number(process.argv[2] ?? 100_000);
const idOf = (n: number) => `i-${n.toString(16).padStart(17, "0")}`;
const arnOf = (n: number) => `arn:aws:ec2:eu-west-1:111122223333:instance/${idOf(n)}`;
const rowOf = (n: number) =>
  `${arnOf(n)},ec2-instances,eu-west-1,${idOf(n)},"worker, no. ${n}",${n % 900}.50,team-${n % 40}`;

function seconds(work: () => unknown): number {
  const started = performance.now();
  work();
  return (performance.now() - started) / 1000;
}

const folder = mkdtempSync(join(tmpdir(), "lookup-"));
try {
  const file = join(folder, "owners.csv");
  const rows = Array.from({ length: count }, (_, n) => rowOf(n));
  writeFileSync(file, ["arn,kind,region,id,name,cost,team", ...rows].join("\r\n"));
  const mapping = mappingOf({ lookup: { file, by: { arn: "arn" }, fill: { team: "team" } } });
  const ours = seconds(() => {
    const rules = compileRules(mapping, readTables(mapping));
    for (let n = 0; n < count; n += 10) {
      const subject = { kind: "ec2-instances", id: idOf(n), arn: arnOf(n), keyElements: [] };
      const [change] = rules.evaluate({ ...subject, tags: new Map() }).changes;
      if (change?.newValue !== `team-${n % 40}`) throw new Error(`Row ${n} was not found`);
    }
  });
  const parser = seconds(() => parse(readFileSync(file)));
  console.log(
    `${count} rows, every tenth looked up: ${ours.toFixed(2)} s, ` +
      `${(ours / parser).toFixed(1)} times the parser alone (${parser.toFixed(2)} s)`,
  );
} finally {
  rmSync(folder, { recursive: true });
}
