import { mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { pulumiFolder } from "../../scripts/tools";

let bin: string;

/** A machine whose PATH has a shell and this one script. */
function machineWith(name: string, script: string) {
  bin = join(mkdtempSync(join(tmpdir(), "tag-policy-test-")), "bin");
  mkdirSync(bin);
  symlinkSync("/bin/sh", join(bin, "sh"));
  writeFileSync(join(bin, name), `#!/bin/sh\n${script}\n`, { mode: 0o755 });
  Object.assign(process.env, { PATH: bin, TAG_POLICY_TOOLS: join(dirname(bin), "cache") });
}

afterEach(() => {
  jest.restoreAllMocks();
  rmSync(dirname(bin), { recursive: true });
});

test("a pulumi on PATH is used as it is", async () => {
  machineWith("pulumi", "");
  expect(await pulumiFolder()).toBe(bin);
});

test("with neither pulumi nor Go, Pulumi's installer is told to keep to the cache", async () => {
  jest.spyOn(process.stderr, "write").mockReturnValue(true);
  // This curl fetches nothing. The installer that it saves only notes its arguments.
  machineWith("curl", `echo 'echo "$@" > "$0.arguments"' > "$3"`);
  const root = dirname(await pulumiFolder());
  expect(dirname(root)).toBe(process.env.TAG_POLICY_TOOLS);
  expect(readFileSync(join(root, "install.sh.arguments"), "utf8")).toBe(
    `--version 3.277.0 --install-root ${root} --no-edit-path\n`,
  );
});
