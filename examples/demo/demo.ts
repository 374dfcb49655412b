/** `npm run demo`: the repository's own Pulumi program, on an emulated account. */
import { spawn, type ChildProcess } from "node:child_process";
import { once } from "node:events";
import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { motoPython, pulumiFolder } from "../../scripts/tools";
import { build } from "../../scripts/tools/build";
import { loopbackEnv, useEnv } from "../../test/support/environment";
import { startMoto } from "../../test/support/moto";
import { motoSeeder } from "../../test/support/moto-seed";
import { createProject, type Project } from "../../test/support/pulumi";
import { ROOT } from "../../test/support/root";
import { ACCOUNT } from "./account";

let interrupted = false;
let running: ChildProcess | undefined;

function step(text: string) {
  if (interrupted) throw new Error("Interrupted.");
  console.log(`\n== ${text}`);
}

async function demo() {
  await Promise.all([build(), pulumiFolder(), motoPython()]);
  // From here on, nothing that the user has set can lead to a real account or backend.
  useEnv({ ...loopbackEnv(), AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED: "true" });
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, interrupt);
  // A reader that has seen enough, such as `head`, must not leave the rest behind either.
  process.stdout.on("error", interrupt);

  step("Starting moto, an AWS emulator, on this machine");
  const moto = await startMoto({ MOTO_EC2_LOAD_DEFAULT_AMIS: "false" });
  let project: Project | undefined;
  try {
    step(`Filling it with ${ACCOUNT.length} resources of nine kinds, most of them badly tagged`);
    await fill(moto.url);
    project = await copyOfProject(moto.url);

    step("pulumi preview: what examples/mapping.yaml would change, and why");
    await pulumi(project, "preview");
    step("pulumi up: the same plan, applied");
    await pulumi(project, "up", "--yes", "--skip-preview");
    step("pulumi preview: nothing is left to do");
    await pulumi(project, "preview", "--expect-no-changes");
  } finally {
    project?.remove();
    await moto.close();
  }
  step("Done. The emulator and the stack are gone. README.md shows how to use your own account.");
}

function interrupt() {
  interrupted = true;
  running?.kill("SIGINT");
}

async function fill(url: string) {
  const seeder = motoSeeder(url);
  try {
    for (const seed of ACCOUNT) if (!interrupted) await seeder.add(seed);
  } finally {
    seeder.close();
  }
}

/** Pulumi writes the stack's config, and the policy its journal, beside Pulumi.yaml: hence a copy. */
async function copyOfProject(endpoint: string) {
  const files = { "Pulumi.yaml": readFileSync(join(ROOT, "Pulumi.yaml"), "utf8") };
  // Checking the types would add seconds to each command.
  const env = { PULUMI_NODEJS_TRANSPILE_ONLY: "true" };
  const project = await createProject({ endpoint, stack: "demo", files, env });
  cpSync(join(ROOT, "examples"), join(project.dir, "examples"), { recursive: true });
  return project;
}

async function pulumi({ dir, env }: Project, ...args: string[]) {
  const colour = process.stdout.isTTY && !process.env.NO_COLOR ? "always" : "never";
  const flags = ["--non-interactive", "--suppress-progress", `--color=${colour}`];
  running = spawn("pulumi", [...args, ...flags], {
    cwd: dir,
    env,
    stdio: ["ignore", "inherit", "inherit"],
  });
  const [code] = await once(running, "close");
  if (code !== 0) throw new Error(`pulumi ${args[0]} failed.`);
}

demo().catch((error: Error) => {
  console.error(
    interrupted ? "\nStopped. The emulator and the stack are gone." : `\n${error.message}`,
  );
  process.exit(interrupted ? 130 : 1);
});
