import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import { stringify } from "csv-stringify/sync";
import { startMoto } from "../support/moto";
import { motoOrganization } from "../support/moto-organization";
import type { Seeded } from "../support/moto-seed";
import { createWorkspace } from "../support/programs";
import { ROOT } from "../support/root";

/** By account: kind, name, tags, dollars a month, and the team that it must end up with. */
const ESTATE: Record<string, [string, string, Record<string, string>, number, string][]> = {
  shop: [
    ["s3-buckets", "shop-assets", { team: "web" }, 100, "web"],
    ["s3-buckets", "shop-uploads", { team: "web" }, 100, "web"],
    ["s3-buckets", "shop-logs", { Team: "web" }, 100, "web"],
    ["rds-instances", "orders", { team: "Web" }, 200, "web"],
  ],
  analytics: [
    ["s3-buckets", "lake", { team: "data" }, 100, "data"],
    ["s3-buckets", "exports", { team: "data" }, 50, "data"],
    ["rds-instances", "reports", { team: "TBD" }, 200, "finance"],
    ["s3-buckets", "archive-2019", {}, 50, "finance"],
  ],
};

const cleanUps: (() => unknown)[] = [];
afterAll(async () => {
  for (const cleanUp of cleanUps.reverse()) await cleanUp();
});

async function seed(url: string) {
  const organization = await motoOrganization(url);
  cleanUps.push(organization.close);
  const resources: Seeded[] = [];
  const rows = [];
  for (const [name, seeds] of Object.entries(ESTATE)) {
    const { accountId, seeder } = await organization.addAccount(
      name,
      "Workloads",
      name === "shop" ? { team: "web" } : {},
    );
    const month = {
      ChargePeriodStart: "2026-11-01T00:00:00Z",
      ChargePeriodEnd: "2026-12-01T00:00:00Z",
    };
    const charge = (ChargeCategory: string, ResourceId: string, cost: number, tags = {}) => ({
      ...{ SubAccountId: accountId, ChargeCategory, ResourceId, ...month, BillingCurrency: "USD" },
      ...{ BilledCost: cost, EffectiveCost: cost, Tags: JSON.stringify(tags) },
    });
    for (const [kind, name, tags, cost] of seeds) {
      const resource = await seeder.add({ kind, name, tags });
      resources.push(resource);
      rows.push(charge("Usage", resource.arn ?? resource.id, cost, tags));
    }
    if (name === "shop") rows.push(charge("Tax", "", 100));
  }
  return { resources, bill: stringify(rows, { header: true }) };
}

test("the guide's commands, as written, allocate the whole bill and can be undone", async () => {
  const moto = await startMoto({ MOTO_EC2_LOAD_DEFAULT_AMIS: "false" });
  cleanUps.push(moto.close);
  const { resources, bill } = await seed(moto.url);
  const ws = createWorkspace(moto.url, { "bill.csv": bill });
  cleanUps.push(ws.remove);
  const liveTags = () => Promise.all(resources.map((it) => it.tags()));
  const seeds = Object.values(ESTATE).flat();

  const printed: string[] = [];
  const guide = readFileSync(join(ROOT, "docs", "guide.md"), "utf8");
  for (const [, language, block] of guide.matchAll(/^```(sh|yaml)\n([^]*?)^```/gm)) {
    if (language === "yaml") {
      // What people do: they fill in the worksheet, and add it to the mapping.
      const rows = parse(ws.read("owners.csv"), { columns: true, bom: true }) as object[];
      expect(rows).toHaveLength(2);
      const filled = stringify(
        rows.map((row) => ({ ...row, team: "finance" })),
        { header: true },
      );
      ws.write({ "owners.csv": filled, "mapping.yaml": ws.read("mapping.yaml") + block });
      continue;
    }
    for (const line of block.trim().split("\n")) {
      if (line.includes(" undo ")) {
        expect((await liveTags()).map(({ team }) => team)).toEqual(seeds.map((it) => it[4]));
      }
      const { code, stdout, stderr } = await ws.shell(line);
      expect({ line, code, stderr }).toMatchObject({ code: 0 });
      printed.push(stdout);
    }
  }
  const shares = printed.join("").match(/team: \d+% of \$1,000 allocated.*/g);
  expect(shares?.at(0)).toMatch(/now, 75% after this plan/);
  expect(shares?.at(-1)).toMatch(/^team: 100%/);
  expect(await liveTags()).toEqual(seeds.map((it) => it[2]));
}, 300_000);
