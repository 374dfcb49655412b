import { readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../support/root";
import { passes, useEngine } from "./engine";

const engine = useEngine();
const readme = readFileSync(join(ROOT, "README.md"), "utf8");
const firstBlock = (language: string) => readme.split(`\`\`\`${language}\n`)[1].split("```")[0];
const trimmed = (text: string) => text.replace(/ +$/gm, "");

test("the README's program prints the README's preview", async () => {
  engine.aws.add({ kind: "ec2-instances", id: "i-0a1b2c3d", tags: { env: "Production" } });
  engine.aws.add({ kind: "s3-buckets", id: "billing-exports", tags: { Environment: "dev" } });
  engine.aws.add({ kind: "rds-instances", id: "orders", tags: { env: "qa" } });
  engine.declare(firstBlock("ts").replace(/import (.*) from (".*")/, "const $1 = require($2)"));
  const { stdout } = await passes(engine.project.preview());
  expect(trimmed(stdout)).toContain(firstBlock("console").replace("$ pulumi preview\n", ""));
});
