import { readFileSync, writeFileSync } from "node:fs";
import { availableParallelism, cpus, totalmem, type } from "node:os";
import { join } from "node:path";
import { format } from "prettier";
import { ROOT } from "../test/support/root";
import type { Target } from "./cases";
import type { Run } from "./stage";
import { CUSTODIAN_VERSION } from "./tools";

const PAGE = join(ROOT, "docs", "performance.md");
const FIGURES = /(<!-- figures -->)[^]*(<!-- end of figures -->)/;

function figure(value: number, maximumFractionDigits = Math.abs(value) < 100 ? 2 : 0) {
  return value.toLocaleString("en", { maximumFractionDigits });
}

function table(head: string[], rows: string[][]) {
  return [head, head.map(() => "---"), ...rows].map((row) => `| ${row.join(" | ")} |`).join("\n");
}

function isMet({ measured, bound, limit }: Target) {
  if (bound === "under") return measured < limit;
  return bound === "at most" ? measured <= limit : measured >= limit;
}

export function describeRun(run: Run, withCalls: boolean) {
  const calls = Object.entries(withCalls ? run.callCounts : {}).sort(([, a], [, b]) => b - a);
  return [
    `  ${run.tool} (${run.account}): ${figure(run.seconds, 1)} s, ${figure(run.calls)} calls`,
    ...calls.map(([action, count]) => `${String(count).padStart(10)} ${action}`),
  ].join("\n");
}

/** The targets hold for the full sizes, so a scaled run gets no verdicts. */
export function figuresOf(
  cases: ReadonlyMap<string, Target[]>,
  runs: readonly Run[],
  scale: number,
) {
  const machine =
    `Measured on ${availableParallelism()} cores (${cpus()[0]?.model.trim()}) with ` +
    `${figure(totalmem() / 2 ** 30, 0)} GiB, ${type()}, Node ${process.versions.node} and ` +
    `Cloud Custodian ${CUSTODIAN_VERSION}.`;
  const targets = table(
    ["Case", "Measure", "Result", "Target", "Verdict"],
    [...cases].flatMap(([title, targets]) =>
      targets.map((target, row) => [
        row === 0 ? title : "",
        target.what,
        figure(target.measured) + target.unit,
        `${target.bound} ${figure(target.limit)}${target.unit}`,
        scale !== 1 ? `none at scale ${scale}` : isMet(target) ? "met" : "**missed**",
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
  const parts = [machine, targets, ...(runs.length > 0 ? [details] : [])];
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
