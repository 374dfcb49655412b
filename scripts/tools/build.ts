import { join } from "node:path";
import { ROOT } from "../../test/support/root";
import { runOrThrow } from "../../test/support/run";
import { exclusively } from "./cache";

/** Brings `dist` up to date. Only a TypeScript program or a packed file needs its `types`. */
export async function build({ types = false } = {}) {
  const args = ["scripts/build", ...(types ? [] : ["--no-types"])];
  await exclusively(join(ROOT, "node_modules", ".build"), () =>
    runOrThrow(process.execPath, args, { cwd: ROOT, env: process.env }),
  );
}
