import { cpSync, existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { installEnv } from "../../../scripts/tools/host";
import { loopbackEnv } from "../../support/environment";
import { ROOT } from "../../support/root";
import { run, runOrThrow, succeeded } from "../../support/run";
import { INSTALL_TIMEOUT, MAPPING, useAccount } from "./consumer";

const world = useAccount();

function linesOf(name: string) {
  return readFileSync(join(ROOT, name), "utf8").match(/^[^#\n].*/gm)!;
}

/** Takes the Dockerfile's steps with a folder for each stage, as no container engine is needed. */
async function buildImage() {
  const [ignoreAll, ...context] = linesOf(".dockerignore");
  expect(ignoreAll).toBe("*");
  const stages: string[] = [];
  const image = { root: "", cwd: "", user: "root", entrypoint: [] as string[] };
  for (const line of linesOf("Dockerfile")) {
    const [instruction, ...words] = line.split(" ");
    const text = words.join(" ");
    if (instruction === "FROM") {
      stages.push((image.root = join(world.scratch, `stage-${stages.length}`)));
    } else if (instruction === "WORKDIR") {
      mkdirSync((image.cwd = join(image.root, text)), { recursive: true });
    } else if (line === "COPY . .") {
      for (const name of context.map((kept) => kept.slice(1))) {
        cpSync(join(ROOT, name), join(image.cwd, name), { recursive: true });
      }
    } else if (line.startsWith("COPY --from=build ")) {
      mkdirSync(image.root, { recursive: true });
      renameSync(join(stages[0]!, words[1]!), join(image.root, words[2]!));
    } else if (instruction === "RUN") {
      const env = { ...installEnv(), npm_config_audit: "false", npm_config_prefer_offline: "true" };
      await runOrThrow("sh", ["-c", text], { cwd: image.cwd, env });
    } else if (instruction === "USER") {
      image.user = text;
    } else if (instruction === "ENTRYPOINT") {
      image.entrypoint = JSON.parse(text).map((word: string) =>
        word.replace(/^\//, `${image.root}/`),
      );
    } else {
      throw new Error(`This test cannot take the step ${line}`);
    }
  }
  return image;
}

test(
  "the Dockerfile's steps give both programs, with no Pulumi, for a user who is not root",
  async () => {
    const { root, cwd, user, entrypoint } = await buildImage();
    expect(user).toBe("node");
    expect(existsSync(join(root, "app/node_modules/@aws-sdk/client-s3"))).toBe(true);
    expect(existsSync(join(root, "app/node_modules/@pulumi/pulumi"))).toBe(false);
    expect(existsSync(join(root, "app/node_modules/@pulumi/aws"))).toBe(false);

    writeFileSync(join(cwd, "config.json"), MAPPING);
    const options = { cwd, env: loopbackEnv(world.aws.url) };
    const tagPolicy = join(root, "app/dist/src/cli/tag-policy.js");
    const plan = await run("node", [tagPolicy, "plan", "--kinds", "s3-buckets"], options);
    expect(succeeded(plan).stdout).toContain('+ env = "prd"');

    const [command, ...args] = entrypoint;
    succeeded(await run(command!, [...args, "-s3-buckets"], options));
    expect(world.aws.tagsOf("s3-buckets", "orders-prod")).toEqual({ env: "prd", owner: "ada" });
  },
  INSTALL_TIMEOUT,
);
