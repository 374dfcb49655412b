import { readFileSync } from "node:fs";

export function packageVersion(): string {
  const manifest = readFileSync(require.resolve("pulumi-tag-policy/package.json"), "utf8");
  return (JSON.parse(manifest) as { version: string }).version;
}
