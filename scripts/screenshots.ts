/**
 * `npm run screenshots -- [FOLDER]` redraws docs/report.png from a real plan of a generated account.
 * In FOLDER it also puts the page, and whole-page pictures: light, dark and on a phone.
 */
import { hash } from "node:crypto";
import { copyFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { generateAccount, type Vocabulary } from "../bench/suggest/generate";
import { TUNING } from "../bench/suggest/tuning";
import { launchBrowser } from "../test/report/html/browser";
import { billOf, type Row } from "../test/sources/costs/bills";
import { type FakeAws, startFakeAws } from "../test/support/fake-aws";
import { createWorkspace, type Workspace } from "../test/support/programs";
import { ROOT } from "../test/support/root";
import { build } from "./tools/build";

const VOCABULARY: Vocabulary = TUNING.shop.slice(0, 3).map((tag) => ({ ...tag, present: 0.65 }));
const SCAN = "--regions us-east-1,eu-west-1";

async function runOrFail(workspace: Workspace, line: string) {
  const { code, stderr } = await workspace.shell(line);
  if (code !== 0) throw new Error(stderr);
}

async function drawReport(workspace: Workspace) {
  await runOrFail(workspace, `tag-policy suggest --tags env,team ${SCAN} > config.json`);
  const mapping = JSON.parse(workspace.read("config.json"));
  workspace.write({ "config.json": { ...mapping, defaults: { team: "unknown" } } });
  await runOrFail(
    workspace,
    `tag-policy plan --format html --costs bill.csv ${SCAN} > report.html`,
  );
  return join(workspace.dir, "report.html");
}

/** A few resources cost most, as in any account, and some of the bill is for other things. */
function billFor(aws: FakeAws) {
  const scanned = aws.resources().map(({ arn, tags: own }, index) => ({
    id: arn,
    cost: (36_000 / (4 + ((index * 37) % 900)) ** 1.2).toFixed(2),
    day: `2026-09-${String(1 + (index % 30)).padStart(2, "0")}`,
    tags: Object.fromEntries(own),
  }));
  const august = scanned.map((row, index) => ({
    ...row,
    day: "2026-08-01",
    tags: index % 3 ? row.tags : {},
  }));
  const rows: Row[] = [
    ...august,
    ...scanned,
    { id: "vol-0a1b2c3d", cost: 6240 },
    { id: `arn:aws:ec2:us-east-1:${aws.accountId}:natgateway/nat-0a1b2c3d`, cost: 3115 },
    { id: "i-0b1b2c3d", cost: 2870, region: "us-west-2" },
    { id: "i-0c1b2c3d", cost: 1460, region: "us-east-1" },
    { cost: 5980, category: "Tax" },
    { cost: -1500, category: "Credit" },
    { id: "i-0d1b2c3d", cost: 8400, account: "444455556666", tags: { env: "prd", team: "data" } },
  ];
  return billOf(
    rows.map((row) => ({
      day: "2026-09-30",
      ...row,
      more: { EffectiveCost: row.cost, SubAccountName: row.account ? "analytics" : "shop" },
    })),
  );
}

async function photograph(file: string, folder?: string) {
  const browser = await launchBrowser();
  const shoot = async (path: string, width: number, colorScheme, fullPage: boolean) => {
    const page = await browser.newPage({ viewport: { width, height: 885 }, colorScheme });
    await page.goto(pathToFileURL(file).href);
    if (fullPage) await page.getByText("By kind").first().click();
    await page.screenshot({ path, fullPage });
  };
  await shoot(join(ROOT, "docs", "report.png"), 1100, "light", false);
  if (folder) {
    copyFileSync(file, join(folder, "report.html"));
    await shoot(join(folder, "light.png"), 1280, "light", true);
    await shoot(join(folder, "dark.png"), 1280, "dark", true);
    await shoot(join(folder, "phone.png"), 375, "light", true);
  }
  await browser.close();
}

async function main(folder?: string) {
  await build();
  const aws = await startFakeAws({ pageSize: Infinity });
  const workspace = createWorkspace(aws.url);
  try {
    generateAccount(VOCABULARY, 900, 1).forEach(({ kind, id, tags }, index) => {
      const region = index % 3 === 0 ? "eu-west-1" : "us-east-1";
      const instance = { id: `i-0${hash("md5", String(index)).slice(0, 16)}`, keyName: id };
      aws.add({ kind, id, region, tags, ...(kind === "ec2-instances" && instance) });
    });
    workspace.write({ "bill.csv": billFor(aws) });
    await photograph(await drawReport(workspace), folder);
  } finally {
    workspace.remove();
    await aws.close();
  }
}

void main(process.argv[2]);
