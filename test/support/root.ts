import { join } from "node:path";

/** The top folder of this clone. */
export const ROOT = join(__dirname, "..", "..");
