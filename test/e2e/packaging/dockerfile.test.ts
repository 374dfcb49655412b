import {
  cpSync,
  existsSync,
  mkdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { installEnv } from "../../../scripts/tools/host";
import { loopbackEnv } from "../../support/environment";
import { ROOT } from "../../support/root";
import { run, runOrThrow, succeeded, type RunOptions } from "../../support/run";
import { INSTALL_TIMEOUT, MAPPING, useAccount } from "./consumer";

const world = useAccount();

function linesOf(name: string) {
  return readFileSync(join(ROOT, name), "utf8").match(/^[^#\n].*/gm)!;
}

/**
 * `npm ci` only checks what it would install, and this clone's packages stand in for the result.
 * Unpacking them all once more would take over a minute, and the git URL's test does that.
 */
async function runStep(command: string, options: Required<Pick<RunOptions, "cwd" | "env">>) {
  const isInstall = command.startsWith("npm ci ");
  await runOrThrow("sh", ["-c", isInstall ? `${command} --dry-run` : command], options);
  if (!isInstall) return;
  const [from, to] = [ROOT, options.cwd].map((folder) => join(folder, "node_modules"));
  const canLink = process.platform === "linux" && statSync(from).dev === statSync(options.cwd).dev;
  await runOrThrow("cp", [canLink ? "-al" : "-a", from, to], options);
  // The one file that npm rewrites in place.
  rmSync(join(to, ".package-lock.json"));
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
      for (const command of text.split(" && ")) await runStep(command, { cwd: image.cwd, env });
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
    expect(existsSync(join(root, "app/node_modules/@aws-sdk/client-sts"))).toBe(false);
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
