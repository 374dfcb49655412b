import { existsSync, mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { installEnv } from "../../../scripts/tools/host";
import { startFakeAws, type FakeAws } from "../../support/fake-aws";
import type { Project } from "../../support/pulumi";
import { ROOT } from "../../support/root";
import { runOrThrow, succeeded } from "../../support/run";

/** Generous, since an install may have to fetch everything. */
export const INSTALL_TIMEOUT = 15 * 60_000;

export const MAPPING = JSON.stringify({
  keys: [{ pattern: ".*-prod", destination: [{ name: "env", value: "prd" }] }],
});

/** A dependency at the version that this clone has locked. */
export function locked(name: string) {
  return `${name}@${require(join(ROOT, "package-lock.json")).packages[`node_modules/${name}`].version}`;
}

export function npm(cwd: string, ...args: string[]) {
  const flags = ["--prefer-offline", "--no-audit", "--no-fund"];
  return runOrThrow("npm", [...args, ...flags], { cwd, env: installEnv() });
}

/** Packs a package that is built already. Gives the tarball's path. */
export async function pack(folder: string, into: string) {
  const destination = mkdtempSync(join(into, "pack-"));
  await npm(folder, "pack", "--ignore-scripts", "--pack-destination", destination);
  return join(destination, readdirSync(destination)[0]!);
}

/** For one suite: a scratch folder, and an account whose one bucket lacks a tag. */
export function useAccount() {
  const world = {} as { aws: FakeAws; scratch: string };
  beforeAll(async () => {
    world.scratch = mkdtempSync(join(tmpdir(), "tag-policy-test-"));
    world.aws = await startFakeAws();
    world.aws.add({ kind: "s3-buckets", id: "orders-prod", tags: { owner: "ada" } });
  });
  afterAll(async () => {
    rmSync(world.scratch, { recursive: true, force: true });
    await world.aws.close();
  }, INSTALL_TIMEOUT);
  return world;
}

export async function expectPreviewThenUp(project: Project, aws: FakeAws) {
  expect(existsSync(join(project.dir, "node_modules", "@pulumi", "aws"))).toBe(false);
  const preview = await project.preview();
  expect(succeeded(preview).stdout).toContain('+ env = "prd"');
  expect(aws.writes).toEqual([]);

  succeeded(await project.up());
  expect(aws.tagsOf("s3-buckets", "orders-prod")).toEqual({ env: "prd", owner: "ada" });
}
