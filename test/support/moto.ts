import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { motoPython } from "../../scripts/tools";
import { loopbackEnv } from "./environment";

const SERVER = join(__dirname, "moto-server.py");

export interface Moto {
  url: string;
  /** Forgets every resource. */
  reset(): Promise<void>;
  close(): Promise<void>;
}

/** Starts an empty moto on a free loopback port. `settings` are moto's `MOTO_*` variables. */
export async function startMoto(settings: Record<string, string> = {}): Promise<Moto> {
  const child = spawn(await motoPython(), ["-I", SERVER], {
    env: { ...loopbackEnv(), ...settings },
    // Out of reach of Ctrl-C, so that its owner decides when it stops.
    detached: true,
  });
  const closed = once(child, "close");
  let log = "";
  child.stderr.setEncoding("utf8").on("data", (text: string) => (log = (log + text).slice(-4000)));

  const port = await Promise.race([
    once(createInterface(child.stdout), "line"),
    closed.then(() => []),
  ]);
  if (port.length === 0) throw new Error(`moto did not start:\n${log}`);
  const url = `http://127.0.0.1:${port[0]}`;
  return {
    url,
    async reset() {
      const reply = await fetch(`${url}/moto-api/reset`, { method: "POST" });
      if (!reply.ok) throw new Error(`moto did not reset: ${await reply.text()}`);
    },
    async close() {
      child.stdin.end();
      await closed;
    },
  };
}
