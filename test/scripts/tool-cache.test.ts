import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  rmSync,
  utimesSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { cached } from "../../scripts/tools/cache";

let cache: string;
let said: jest.SpyInstance;

beforeEach(() => {
  cache = process.env.TAG_POLICY_TOOLS = mkdtempSync(join(tmpdir(), "tag-policy-test-"));
  said = jest.spyOn(process.stderr, "write").mockReturnValue(true);
});
afterEach(() => {
  said.mockRestore();
  rmSync(cache, { recursive: true });
});

function tool(version = "1") {
  const install = jest.fn(async (folder: string) => {
    await sleep(50);
    writeFileSync(join(folder, "program"), version);
  });
  return { name: "tool", version, doing: "Installing the tool", install };
}

test("runs that need a tool at once install it once, and all wait for it", async () => {
  const recipe = tool();
  const use = async () => existsSync(join(await cached(recipe), "program"));
  expect(await Promise.all([use(), use(), use()])).toEqual([true, true, true]);
  expect(recipe.install).toHaveBeenCalledTimes(1);
  expect(said.mock.calls).toContainEqual(["Installing the tool ...\n"]);
});

test("another version gets another folder", async () => {
  expect(await cached(tool("1"))).not.toBe(await cached(tool("2")));
});

test("an install that was killed starts afresh, in spite of its files and its lock", async () => {
  const recipe = tool();
  recipe.install.mockImplementationOnce(async (folder) => {
    writeFileSync(join(folder, "half"), "");
    throw new Error("cut short");
  });
  await expect(cached(recipe)).rejects.toThrow("cut short");
  const lock = join(cache, `${readdirSync(cache)[0]}.lock`);
  mkdirSync(lock);
  utimesSync(lock, 0, 0);

  expect(readdirSync(await cached(recipe)).sort()).toEqual([".installed", "program"]);
});
