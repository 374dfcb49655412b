import { pathToFileURL } from "node:url";
import { launchBrowser } from "../report/html/browser";
import { startFakeAws } from "../support/fake-aws";
import { createWorkspace } from "../support/programs";

const workspace = createWorkspace(undefined, { "config.json": { defaults: { env: "unknown" } } });
const pages: Record<string, string> = {};

beforeAll(async () => {
  for (const accountId of ["111122223333", "444455556666"]) {
    const aws = await startFakeAws({ accountId });
    aws.add({ kind: "ec2-instances", id: `i-${accountId}` });
    const flags = ["--kinds", "ec2-instances", "--format", "html", "--out", `${accountId}.json`];
    const { stdout } = await workspace.tagPolicy(["plan", ...flags], { AWS_ENDPOINT_URL: aws.url });
    pages[accountId] = stdout;
    await aws.close();
  }
});
afterAll(() => workspace.remove());

test("one saved plan gives the page that plan printed", async () => {
  const { code, stdout } = await workspace.tagPolicy(["report", "111122223333.json"]);
  expect(stdout).toMatch(/^<!doctype html>/);
  expect([code, stdout]).toEqual([0, pages["111122223333"]]);
});

test("several give one page, whose script runs as the build compiled it", async () => {
  await workspace.shell("tag-policy report [0-9]*.json > report.html");
  const browser = await launchBrowser();
  try {
    const page = await browser.newPage();
    await page.goto(pathToFileURL(`${workspace.dir}/report.html`).href);
    expect(await page.locator("#rows tr").count()).toBe(2);
    await page.getByRole("combobox", { name: "Account" }).selectOption("444455556666");
    expect(await page.locator("#rows tr").innerText()).toContain("i-444455556666");
  } finally {
    await browser.close();
  }
});

test.each([
  [["111122223333.json", "./111122223333.json"], /both cover ec2-instances \(us-east-1\)/],
  [["config.json"], /config\.json/],
  [["absent.json"], /absent\.json/],
])("%j is refused", async (files, message) => {
  const { code, stdout, stderr } = await workspace.tagPolicy(["report", ...files]);
  expect(stderr).toMatch(message);
  expect(stderr).not.toContain("Unexpected failure");
  expect([code, stdout]).toEqual([1, ""]);
});
