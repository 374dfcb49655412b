import { delimiter } from "node:path";
import { node22Folder, pnpmPath } from "../../../scripts/tools";
import { installEnv } from "../../../scripts/tools/host";
import { createAwsProject } from "../../support/aws-plugin";
import { ROOT } from "../../support/root";
import { runOrThrow } from "../../support/run";
import { INSTALL_TIMEOUT, MAPPING, expectPreviewThenUp, pack, useAccount } from "./consumer";

const PROGRAM = `
const pulumi = require("@pulumi/pulumi");
const { TagPolicy, readMapping, registerTagTransform } = require("pulumi-tag-policy");

const options = { mapping: readMapping("config.json"), kinds: ["s3-buckets"] };
registerTagTransform(options);
const inputs = { bucket: "receipts-prod", tags: undefined };
exports.born = new pulumi.CustomResource("aws:s3/bucket:Bucket", "own", inputs, { protect: true }).tags;
new TagPolicy("tags", options);
exports.node = process.version;
exports.sdk = require("@pulumi/pulumi/version").version;
`;

const world = useAccount();

test(
  "a pnpm project on Node 22 with the newest @pulumi/pulumi previews and applies",
  async () => {
    const project = await createAwsProject({
      endpoint: world.aws.url,
      linkPackages: false,
      program: PROGRAM,
      files: { "config.json": MAPPING },
    });
    try {
      const PATH = (project.env.PATH = [await node22Folder(), project.env.PATH].join(delimiter));
      const pnpm = async (...args: string[]) =>
        runOrThrow(await pnpmPath(), args, { cwd: project.dir, env: { ...installEnv(), PATH } });
      const newest = (await pnpm("view", "@pulumi/pulumi", "version")).stdout.trim();
      await pnpm("add", await pack(ROOT, world.scratch), `@pulumi/pulumi@${newest}`);

      await expectPreviewThenUp(project, world.aws);
      expect(project.outputs()).toEqual({
        node: expect.stringMatching(/^v22\./),
        sdk: newest,
        born: { env: "prd" },
      });
      expect(project.resources().find(({ type }) => type.startsWith("aws:"))).toMatchObject({
        protect: true,
      });
    } finally {
      project.remove();
    }
  },
  INSTALL_TIMEOUT,
);
