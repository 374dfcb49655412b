import { KIND_NAMES } from "../../src/kinds";
import { ROWS } from "./rows";

/** The kinds whose fake follows from their declaration. The others have a row, and a fake of their own. */
export const DERIVED_KINDS = KIND_NAMES.filter((name) => !ROWS.some(({ kind }) => kind === name));

const env = "prd";

export const MAPPING = {
  copy_tags: [{ sources: "Environment", destination: "env", move: true }],
  sanity: [{ tag_name: "env", remap: { prd: "prod.*" } }],
  remove: ["tmp"],
  defaults: { env: "unknown" },
};

/** More than one page of the fake's holds. */
const kept = Object.fromEntries([..."abcde"].map((key) => [key, `${key} 1+2=3/@`]));

export const NEVER_TAGGED = { before: {}, after: { env: "unknown" } };
export const RENAMED = {
  before: { ...kept, Environment: "prod", tmp: "x" },
  after: { ...kept, env },
};
export const COMPLIANT = { before: { env }, after: { env } };
