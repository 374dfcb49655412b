import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, sep } from "node:path";
import { TagPolicyError } from "../../src/errors";
import { KIND_NAMES } from "../../src/kinds";
import { loadMapping } from "../../src/mapping/load";

export const folder = mkdtempSync(join(tmpdir(), "mapping-"));
afterAll(() => {
  rmSync(folder, { recursive: true });
});

export function save(name, content) {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

const withoutFolder = (message) => message.replaceAll(folder + sep, "");

export function load(name, content, options = {}) {
  const warnings = [];
  const onWarning = (message) => warnings.push(withoutFolder(message));
  const mapping = loadMapping(save(name, content), { kinds: KIND_NAMES, onWarning, ...options });
  return { mapping, warnings };
}

/** The problems that `attempt` is refused for, one to a line. */
export function problemsOf(attempt) {
  try {
    attempt();
  } catch (error) {
    if (!(error instanceof TagPolicyError) || error.code !== "invalid-mapping") throw error;
    const [heading, ...lines] = withoutFolder(error.message).split("\n  ");
    return lines.length > 0 ? lines : [heading];
  }
  throw new Error("The mapping was accepted.");
}
