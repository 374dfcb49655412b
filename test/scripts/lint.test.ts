import { join } from "node:path";
import { Linter } from "eslint";
import { ROOT } from "../support/root";

const config: Linter.Config[] = require("../../eslint.config");

/** Lints with the project's own configuration, less the rules that need the file to exist. */
function problems(file: string, code: string) {
  const { disableTypeChecked } = require("typescript-eslint").configs;
  return new Linter({ cwd: ROOT }).verify(code, [...config, disableTypeChecked], join(ROOT, file));
}

function layering(file: string, code: string) {
  return problems(file, code)
    .filter(({ ruleId, fatal }) => fatal || ruleId === "local/layers")
    .map(({ message }) => message);
}

test.each([
  ["src/rules/a.ts", 'import "../plan";', "src/rules must not import src/plan."],
  ["src/scan/a.ts", 'import type { A } from "../rules";', "src/scan must not import src/rules."],
  ["src/plan/a.ts", 'import "../scan";', expect.stringMatching(/^src.plan is pure, and ...scan/)],
  ["src/rules/a.ts", 'import "../kinds";', expect.stringMatching(/^src.rules is pure/)],
  ["src/rules/a.ts", 'import "../mapping/load";', expect.stringMatching(/^src.rules is pure/)],
  ["src/suggest/a.ts", 'import "node:fs";', expect.stringMatching(/^src.suggest is pure/)],
  ["src/aws/calls/a.ts", 'export * from "../../cli/x";', "src/aws must not import src/cli."],
  ["src/mapping/a.ts", 'type A = import("../rules").A;', "src/mapping must not import src/rules."],
  ["src/tags.ts", 'require("./mapping");', "src/tags must not import src/mapping."],
  ["src/cli/a.ts", 'void import("../../provider");', "src/cli must not import provider."],
  ["src/cli/a.ts", 'import "@pulumi/pulumi";', "Only provider may import @pulumi/pulumi."],
  [
    "provider/a.ts",
    'import "@aws-sdk/client-s3";',
    "Only src/aws, src/kinds, src/sources may import @aws-sdk/client-s3.",
  ],
  [
    "provider/a.ts",
    'import "@pulumi/aws";',
    "@pulumi/aws is optional, so it must never be loaded.",
  ],
  ["src/new/a.ts", 'import "../tags";', "Give this file a place in lint/layers.js."],
])("%s may not say %s", (file, code, message) => {
  expect(layering(file, code)).toEqual([message]);
});

test.each([
  ["provider/a.ts", 'import "@pulumi/pulumi"; import "../src/run/plan";'],
  ["src/kinds/a.ts", 'import "@aws-sdk/client-s3"; import "../aws/calls/scope"; import "../tags";'],
  ["src/plan/a.ts", 'import type { A } from "../scan/inventory"; import "../rules";'],
])("%s may say %s", (file, code) => {
  expect(layering(file, code)).toEqual([]);
});

test.each(['import "./plan";', 'import type { A } from "./plan";'])(
  "%s is a cycle in a file that plan.ts imports",
  (code) => {
    const cycles = (file: string) =>
      problems(file, code).filter(({ ruleId }) => ruleId === "local/cycles");
    expect(cycles("src/run/policy.ts")).toMatchObject([
      { message: "This import makes a cycle: src/run/plan.ts -> src/run/policy.ts." },
    ]);
    expect(cycles("src/run/index.ts")).toEqual([]);
  },
);

test("source needs return types and no console, while tests need neither", () => {
  const code = "export function greet() { console.log(1); }";
  expect(problems("src/cli/a.ts", code).map(({ ruleId }) => ruleId)).toEqual([
    "@typescript-eslint/explicit-function-return-type",
    "no-console",
  ]);
  expect(problems("test/a.test.ts", code)).toEqual([]);
});

test.each(["test/a.test.ts", "examples/a/index.ts"])("%s is linted", (file) => {
  expect(problems(file, "const unused = 1;")).toMatchObject([{ severity: 2, line: 1 }]);
});
