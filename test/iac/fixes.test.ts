import { join } from "node:path";
import { parse } from "csv-parse/sync";
import { fixesOf } from "../../src/plan/fixes";
import { serialisePlan } from "../../src/plan/saved-plan";
import { planAsText } from "../../src/report";
import { fixesAsText } from "../../src/report/fixes";
import { plansAsHtml } from "../../src/report/html";
import { billOf } from "../sources/costs/bills";
import { useAccount } from "../support/account";
import { createWorkspace } from "../support/programs";
import { group, groupArn, SECRET, terraformState, writeAll } from "./states";

const account = useAccount();
const OTHER = "999988887777";
const rules = {
  keys: [
    { pattern: "web.*", destination: { name: "team", value: "web" } },
    { pattern: "data.*", destination: { name: "team", value: "data" } },
  ],
  sanity: { tag_name: "team", remap: { web: "web-.*" } },
  exclude: { id: ".*-excluded" },
};

function mappingWith(states: Record<string, unknown>) {
  return { ...rules, iac: { terraform: writeAll(join(account.folder, "states"), states) } };
}

const DEFAULT = 'default_tags { tags = { "team" = "web" } }';
const own = (team: string) => `tags = { "team" = "${team}" }`;

test.each<[string, Record<string, Record<string, string>>, string[]]>([
  ["all want one value", { web1: {}, web2: {} }, [DEFAULT]],
  ["another declares its own", { web1: {}, web2: {}, data: { team: "data" } }, [DEFAULT]],
  [
    "one declares a wrong one",
    { web1: {}, web2: {}, web3: { team: "web-3" } },
    [DEFAULT, own("web")],
  ],
  ["they differ", { data: {}, web1: {}, web2: {} }, [own("data"), own("web"), own("web")]],
  ["another wants none", { other: {}, web1: {} }, [own("web")]],
  ["another is excluded", { web1: {}, "web-excluded": {} }, [own("web")]],
])("the smallest edit when %s", async (_, groups, edits) => {
  for (const [id, tags] of Object.entries(groups))
    account.aws.add({ kind: "cloudwatch-groups", id, tags });
  const state = terraformState(...Object.entries(groups).map(([id, tags]) => group(id, tags)));
  const plan = await account.plan({ mapping: mappingWith({ "a.tfstate": state }) });
  const printed = fixesAsText([plan]).matchAll(/^ +Set.*?: (.*)/gm);
  expect(Array.from(printed, ([, code]) => code)).toEqual(edits);
});

test("a state that spans accounts gets default tags only if every account's plan agrees", async () => {
  for (const id of ["web1", "web2"]) account.aws.add({ kind: "cloudwatch-groups", id });
  account.aws.add({ kind: "cloudwatch-groups", id: "other", account: OTHER });
  account.aws.add({ kind: "cloudwatch-groups", id: "web1", account: OTHER });
  account.aws.addAccessKey("other", { account: OTHER });
  const state = terraformState(group("web1"), group("web2"), group("other", null, {}, OTHER));
  const mapping = mappingWith({ "a.tfstate": state });
  const keys = { accessKeyId: "other", secretAccessKey: "testing" };
  const plans = [
    await account.plan({ mapping }),
    await account.plan({ mapping, settings: { keys } }),
  ];

  expect(plans[1]!.resources.map(({ id }) => id)).toEqual(["web1"]);
  expect(fixesAsText(plans.slice(0, 1))).toContain("also reach 1 resource that no plan covers");
  expect(fixesOf(plans)).toMatchObject([{ shared: [], notCovered: 0, resources: { length: 2 } }]);
});

test("fixes lists the most expensive first in every format, and held changes are no drift", async () => {
  for (const id of ["web1", "web2", "data"]) account.aws.add({ kind: "cloudwatch-groups", id });
  const workspace = createWorkspace(account.aws.url, {
    "policy/config.json": {
      ...rules,
      settings: { kinds: "cloudwatch-groups", costs: "bill.csv" },
      iac: { terraform: "states" },
    },
    "policy/states/a.tfstate": terraformState(group("web1"), group("web2")),
    "policy/states/b.tfstate": terraformState(group("data")),
    "policy/bill.csv": billOf(
      Object.entries({ web1: 5, web2: 15, data: 80 }).map(([id, cost]) => ({
        id: groupArn(id),
        cost,
      })),
    ),
  });
  const config = ["--config", "policy/config.json"];
  const fixes = (...args: string[]) => workspace.tagPolicy(["fixes", ...args]);
  try {
    const planned = await workspace.tagPolicy([
      "plan",
      ...config,
      "--detailed-exitcode",
      "--out=p.json",
    ]);
    expect(planned).toMatchObject({ code: 0, stdout: expect.stringContaining("no changes") });
    expect(planned.stdout).toContain("state policy/states/a.tfstate: 2 changes on 2 resources");
    expect(planned.stdout).toMatch(/team: 0% .*100% .*held back/);

    const text = await fixes(...config, "--log-level=debug");
    expect(text.code).toBe(0);
    expect(text.stdout).toMatch(/b\.tfstate: .*\$80.*a\.tfstate: .*\$20.*\.web2 .*\.web1 /s);
    expect(text.output + workspace.read("p.json")).not.toContain(SECRET);

    const [json, csv, markdown] = await Promise.all(
      ["json", "csv", "markdown"].map(async (it) => (await fixes("p.json", "--format", it)).stdout),
    );
    expect(JSON.parse(json!).fixes).toMatchObject([
      { cost: 80 },
      { cost: 20, edits: [{ code: DEFAULT }], resources: [{ id: "web2" }, { id: "web1" }] },
    ]);
    expect(parse(csv!, { columns: true })[1]).toMatchObject({
      address: "aws_cloudwatch_log_group.web2",
      cost: "15",
      edit: expect.stringContaining(DEFAULT),
    });
    expect(markdown).toContain(`\`${DEFAULT}\``);
    expect(plansAsHtml([JSON.parse(workspace.read("p.json"))])).toMatch(
      /id="fixes".*b\.tfstate.*default_tags.*aws_cloudwatch_log_group\.web2/s,
    );

    const plain = await account.plan();
    expect(planAsText(plain)).not.toContain("infrastructure code");
    workspace.write({ "plain.json": serialisePlan(plain) });
    expect(await fixes("plain.json")).toMatchObject({
      code: 1,
      stderr: expect.stringContaining("no iac"),
    });
  } finally {
    workspace.remove();
  }
});
