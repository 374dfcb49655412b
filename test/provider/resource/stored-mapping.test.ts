import { useStack } from "./stack";

const stack = useStack();
const rule = (name: string) => ({ pattern: name, destination: { name: "team", value: name } });
const rules = (count: number) => Array.from({ length: count }, (_, n) => rule(`i-${n}`));

test.each([
  ["keys[0]", { keys: [rule("new"), ...rules(2)] }],
  ["keys (order)", { keys: rules(2).reverse() }],
  ["keys (1 entry fewer), defaults[0]", { keys: rules(1), defaults: { env: "none" } }],
  ["protect", { keys: rules(2), protect: "backup" }],
])("a changed mapping is traced to %s", async (places, mapping) => {
  await stack.up({ mapping: { keys: rules(2) } });
  expect(await stack.up({ mapping })).toBe(true);
  expect(stack.said().split("\n")).toContain(`The mapping has changed: ${places}`);
});

describe("a large mapping", () => {
  const mapping = { keys: rules(200), defaults: { env: "none" }, exclude: { id: "i-2" } };

  test("is an outline among the inputs, and whole for a refresh", async () => {
    await stack.up({ mapping });
    expect(stack.inputs.mapping).toEqual({
      outline: {
        keys: expect.stringMatching(/^200 entries, \w+$/),
        defaults: expect.stringMatching(/^1 entry, \w+$/),
        exclude: expect.stringMatching(/^1 entry, \w+$/),
      },
    });
    stack.aws.add({ kind: "ec2-instances", id: "i-199" });
    expect(await stack.refresh()).toBe(true);
  });

  test("can be held by ignoreChanges, which never drops a part of it", async () => {
    await stack.up({ mapping });
    stack.aws.add({ kind: "ec2-instances", id: "i-2" });
    const outline = stack.inputs.mapping;
    const edited = { ...mapping, keys: rules(201) };
    for (const __mapping of [{}, { __mapping: edited }]) {
      await expect(stack.up({ mapping: outline, ...__mapping })).rejects.toThrow("too large");
    }
    // The engine takes `mapping.exclude` from the outline, which has none.
    await stack.up({ mapping: { keys: mapping.keys }, __mapping: mapping });
    expect(await stack.up({ mapping: stack.inputs.mapping, __mapping: edited })).toBe(false);
    expect(stack.takeWritten()).toEqual(["i-1"]);
  });
});
