import { readFileSync } from "node:fs";
import { join } from "node:path";
import { RESOURCE_TYPES, inputsOf } from "../../../provider/transform/types";
import { KIND_NAMES, kindNamed } from "../../../src/kinds";
import { ROOT } from "../../support/root";
import { DECLARATIONS, DERIVED } from "./declarations";

/** @pulumi/aws has no resource for these. */
const NOT_IN_PULUMI = [
  "backup-recovery-points",
  "ecs-tasks",
  "elasticache-snapshots",
  "sagemaker-clusters",
];

test("every kind that @pulumi/aws has has a place in the transform", () => {
  const kinds = new Set(Object.values(RESOURCE_TYPES).map(({ kind }) => kind));
  expect([...kinds].sort()).toEqual(KIND_NAMES.filter((name) => !NOT_IN_PULUMI.includes(name)));
});

test("every type is declared in the test on the engine", () => {
  expect([...DECLARATIONS, ...DERIVED].map(({ type }) => `aws:${type}`).sort()).toEqual(
    Object.keys(RESOURCE_TYPES).sort(),
  );
});

test("every type, input and key element is spelt as @pulumi/aws and the adapters spell it", () => {
  const unknown = Object.entries(RESOURCE_TYPES).flatMap(([token, type]) => {
    const source = readFileSync(
      join(
        ROOT,
        "node_modules/@pulumi/aws",
        `${token.split(":")[1].replace(/\/index$/, "/index_")}.js`,
      ),
      "utf8",
    );
    const inputs = ["tags", ...inputsOf(type), ...(type.copiesTagsWith ?? [])];
    return [
      ...(source.includes(`'${token}'`) ? [] : ["its token"]),
      ...inputs.filter((name) => !new RegExp(`args\\??\\.${name}\\b`).test(source)),
      ...Object.keys(type.keyElements ?? {}).filter(
        (name) => !kindNamed(type.kind).keyElements.includes(name),
      ),
    ].map((name) => `${token}: ${name}`);
  });
  expect(unknown).toEqual([]);
});
