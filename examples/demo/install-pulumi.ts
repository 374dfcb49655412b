import { spawn } from "node:child_process";
import { once } from "node:events";
import { pulumiFolder } from "../../scripts/tools";

/** Installs Pulumi in a process group of its own, so that stopping it also stops curl or Go. */
export function installPulumi() {
  const child = spawn(process.execPath, ["-r", "ts-node/register/transpile-only", __filename], {
    cwd: __dirname,
    stdio: ["ignore", "ignore", "pipe"],
    detached: true,
  });
  const exited = once(child, "exit");
  // Its progress would mix with the demo's own, so it is shown only once the demo waits for it.
  let earlier = "";
  const keep = (text: string) => (earlier += text);
  child.stderr.setEncoding("utf8").on("data", keep);
  return {
    async finished() {
      process.stderr.write(earlier.replace(/^ +still at it.*\n/gm, ""));
      child.stderr.off("data", keep).pipe(process.stderr);
      const [code] = await exited;
      if (code !== 0) throw new Error("The rest of the demo needs Pulumi.");
    },
    async stop() {
      if (child.exitCode === null && child.signalCode === null) process.kill(-child.pid!);
      await exited;
    },
  };
}

if (require.main === module) {
  pulumiFolder().catch((error: Error) => {
    console.error(error.message);
    process.exitCode = 1;
  });
}
