import fc from "fast-check";
import { generateAccount } from "../../bench/suggest/generate";
import { TUNING } from "../../bench/suggest/tuning";
import { compileRules } from "../../src/rules";
import { suggestMapping } from "../../src/suggest";
import { mappings, subjects } from "../support/arbitraries";
import { mappingOf } from "../support/mappings";
import { holding, outcome, some } from "./accounts";

const suggestFor = (input, account) => suggestMapping(account, { existing: mappingOf(input) });
const setsEnv = (pattern, value) => ({ pattern, destination: [{ name: "env", value }] });

test("every rule stays, and only unknown spellings are added, under the mapping's own values", () => {
  const input = {
    copy_tags: [{ sources: ["environment"], destination: "env" }],
    sanity: [{ tag_name: "env", remap: { prd: ["prod"], dev: [] } }],
    defaults: { env: "unknown" },
  };
  const account = [
    ...holding("env", { prod: 20, Production: 50, unknown: 9, qa: 9 }),
    ...holding("Environment", { prod: 3 }),
    ...holding("ENV", { prod: 3 }),
  ];
  expect(suggestFor(input, account).mapping).toEqual(
    mappingOf({
      ...input,
      copy_tags: [...input.copy_tags, { sources: ["ENV"], destination: "env" }],
      sanity: [{ tag_name: "env", remap: { prd: ["prod", "Production"], dev: [] } }],
    }),
  );
});

test("a rule that would run before an existing one and disagree with it is withheld", () => {
  const account = [...holding("env", { dev: 9 }), ...some(2, { Env: "dev" }, "shop")];
  const suggestion = suggestFor({ keys: [setsEnv("shop-.*", "prod")] }, [
    ...account,
    ...some(2, { Env: "dev" }),
  ]);
  expect(outcome(suggestion, { Env: "dev" }, "shop").env).toBe("prod");
  expect(suggestion.withheld).toMatchObject([{ addition: { section: "copy_tags", key: "env" } }]);
});

test("a misspelling that an existing rule copies is fixed", () => {
  const input = { copy_tags: [{ sources: ["stage"], destination: "env" }] };
  const account = [...holding("env", { prod: 20 }), ...holding("stage", { prdo: 1 })];
  expect(outcome(suggestFor(input, account), { stage: "prdo" }).env).toBe("prod");
});

test("a value that an existing rule writes keeps its spelling", () => {
  const suggestion = suggestFor(
    { keys: [setsEnv("shop-.*", "Prod")] },
    holding("env", { prod: 9 }),
  );
  expect(outcome(suggestion, {}, "shop").env).toBe("Prod");
});

test("two spellings that existing rules both write stay apart", () => {
  const input = { keys: [setsEnv("a-.*", "Prod"), setsEnv("b-.*", "prod")] };
  const suggestion = suggestFor(input, holding("env", { prod: 20, PROD: 2, Prod: 2 }));
  expect(["a", "b"].map((name) => outcome(suggestion, {}, name).env)).toEqual(["Prod", "prod"]);
});

test.each([
  ["`otherwise`", { sanity: [{ tag_name: "env", remap: { dev: [] }, otherwise: "other" }] }],
  ["`exclude`", { exclude: [{ id: "x-.*" }] }],
  ["`remove`", { remove: ["env"] }],
])("what %s decides is left alone", (_, input) => {
  const account = holding("env", { dev: 20, development: 2 });
  expect(suggestFor(input, account).mapping).toEqual(mappingOf(input));
});

test("spellings for a sanity entry that is limited to some kinds are left to a person", () => {
  const input = { sanity: [{ tag_name: "env", kinds: ["ec2-instances"], remap: { dev: [] } }] };
  const { mapping, withheld } = suggestFor(input, holding("env", { dev: 20, DEV: 2 }));
  expect(mapping).toEqual(mappingOf(input));
  expect(withheld).toMatchObject([{ addition: { text: "dev", variants: [{ text: "DEV" }] } }]);
});

test("its own suggestion lacks nothing", () => {
  const account = [...some(20, { env: "prod" }, "prod"), ...some(2, { Env: "PRD" })];
  account.push(...some(2, {}, "prod"));
  const { mapping } = suggestMapping(account);
  expect(suggestMapping(account, { existing: mapping }).mapping).toEqual(mapping);
});

test("the order of resources and of tags does not matter", () => {
  const account = generateAccount(TUNING.shop, 600, 1);
  const reversed = account.map((one) => ({ ...one, tags: new Map([...one.tags].reverse()) }));
  expect(suggestMapping(reversed.reverse())).toEqual(suggestMapping(account));
});

test("whatever the mapping, the result is valid and keeps each of its decisions", () => {
  const kinds = ["s3-buckets", "ec2-instances"];
  const accounts = fc.array(subjects(kinds), { minLength: 10, maxLength: 40 });
  const property = fc.property(mappings(kinds), accounts, (existing, account) => {
    const { mapping } = suggestMapping(account, { existing });
    const [before, after] = [compileRules(existing), compileRules(mappingOf(mapping))];
    for (const subject of account.filter((one) => !before.excludes(one))) {
      const { changes } = after.evaluate(subject);
      for (const { key, newValue, rule } of before.evaluate(subject).changes) {
        if (rule.startsWith("defaults")) continue;
        const change = changes.find((other) => other.key === key);
        expect([change?.newValue, change?.respelt?.from]).toContain(newValue);
      }
    }
  });
  fc.assert(property, { seed: 9, numRuns: 150 });
});
