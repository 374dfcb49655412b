import { readFileSync, writeFileSync } from "node:fs";
import { availableParallelism, cpus, totalmem, type } from "node:os";
import { join } from "node:path";
import { format } from "prettier";
import { ROOT } from "../test/support/root";
import type { Figure } from "./cases";
import type { Run } from "./stage";
import { C7N_ORG_VERSION, CUSTODIAN_VERSION } from "./tools";

const PAGE = join(ROOT, "docs", "performance.md");
const FIGURES = /(<!-- figures -->)[^]*(<!-- end of figures -->)/;

function figure(value: number, maximumFractionDigits = Math.abs(value) < 100 ? 2 : 0) {
  return value.toLocaleString("en", { maximumFractionDigits });
}

function table(head: string[], rows: string[][]) {
  return [head, head.map(() => "---"), ...rows].map((row) => `| ${row.join(" | ")} |`).join("\n");
}

export function describeRun(run: Run, withCalls: boolean) {
  const calls = Object.entries(withCalls ? run.callCounts : {}).sort(([, a], [, b]) => b - a);
  return [
    `  ${run.tool} (${run.account}): ${figure(run.seconds, 1)} s, ${figure(run.calls)} calls`,
    ...calls.map(([action, count]) => `${String(count).padStart(10)} ${action}`),
  ].join("\n");
}

export function figuresOf(cases: ReadonlyMap<string, Figure[]>, runs: readonly Run[]) {
  const machine =
    `Measured on ${availableParallelism()} cores (${cpus()[0]?.model.trim()}) with ` +
    `${figure(totalmem() / 2 ** 30, 0)} GiB, ${type()}, Node ${process.versions.node}, ` +
    `Cloud Custodian ${CUSTODIAN_VERSION} and c7n-org ${C7N_ORG_VERSION}.`;
  const figures = table(
    ["Case", "Measure", "Result"],
    [...cases].flatMap(([title, figures]) =>
      figures.map((entry, row) => [
        row === 0 ? title : "",
        entry.what,
        figure(entry.measured) + entry.unit,
      ]),
    ),
  );
  const details = table(
    ["Resources", "Run", "Seconds", "Rate floor", "CPU seconds", "Calls", "Throttled", "Peak MB"],
    runs.map((run) => [
      run.account,
      run.tool,
      ...[run.seconds, run.floor, run.cpuSeconds].map((seconds) => seconds.toFixed(1)),
      ...[run.calls, run.throttled, run.megabytes].map((count) => figure(count, 0)),
    ]),
  );
  const parts = [machine, figures, ...(runs.length > 0 ? [details] : [])];
  return format(parts.join("\n\n"), { parser: "markdown" });
}

export function writeIntoManual(figures: string) {
  const page = readFileSync(PAGE, "utf8");
  if (!FIGURES.test(page)) throw new Error(`${PAGE} has lost the comments that mark its figures.`);
  writeFileSync(
    PAGE,
    page.replace(FIGURES, (_, start, end) => `${start}\n\n${figures}\n${end}`),
  );
}
