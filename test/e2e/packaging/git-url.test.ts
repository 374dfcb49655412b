import { cpSync } from "node:fs";
import { join, relative } from "node:path";
import { pathToFileURL } from "node:url";
import { createProject } from "../../support/pulumi";
import { ROOT } from "../../support/root";
import { runOrThrow } from "../../support/run";
import { INSTALL_TIMEOUT, MAPPING, expectPreviewThenUp, locked, npm, useAccount } from "./consumer";

const PROGRAM = `
import { TagPolicy, readMapping, iamPolicy, registerTagTransform } from "pulumi-tag-policy";
import * as core from "pulumi-tag-policy/core";

new TagPolicy("tags", { mapping: readMapping("config.json"), kinds: ["s3-buckets"] });
export const types = [iamPolicy, registerTagTransform, core.TagPolicyError].map((it) => typeof it);
`;

const world = useAccount();

/** A repository of the files as they are now, committed or not, with nothing built. */
async function repository() {
  const cwd = join(world.scratch, "repository");
  const filter = (path: string) => !/^(\.git|node_modules|dist)$/.test(relative(ROOT, path));
  cpSync(ROOT, cwd, { recursive: true, filter });
  // Neither the user's git settings nor those of a hook that runs the tests apply.
  const env = { PATH: process.env.PATH, GIT_CONFIG_NOSYSTEM: "1" };
  const author = ["-c", "user.name=Test", "-c", "user.email=test@example.com"];
  for (const args of [["init"], ["add", "."], [...author, "commit", "-m", "Test"]]) {
    await runOrThrow("git", args, { cwd, env });
  }
  return `git+${pathToFileURL(cwd).href}`;
}

test(
  "an ESM project installs from a git URL, previews and applies",
  async () => {
    const project = await createProject({
      endpoint: world.aws.url,
      linkPackages: false,
      program: PROGRAM,
      files: { "package.json": '{ "type": "module", "main": "index.js" }', "config.json": MAPPING },
    });
    try {
      await npm(project.dir, "install", await repository(), locked("@pulumi/pulumi"));
      await expectPreviewThenUp(project, world.aws);
      expect(project.outputs().types).toEqual(["function", "function", "function"]);
    } finally {
      project.remove();
    }
  },
  INSTALL_TIMEOUT,
);
