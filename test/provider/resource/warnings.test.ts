import { useStack } from "./stack";

const stack = useStack();

test.each([
  [true, {}, {}],
  [false, { aws: {} }, {}],
  [false, {}, { "aws:allowedAccountIds": ["111122223333"] }],
])("a disabled default provider is a warning (%s) with %j and %j", async (warns, args, config) => {
  stack.config = config;
  await stack.preview(args, { disablesDefaultProvider: true });
  expect(/disable-default-providers.*111122223333/.test(stack.said("warning"))).toBe(warns);
});

test.each([
  [true, { journal: undefined }],
  [false, { journal: undefined, mode: "audit" }],
  [false, {}],
])("on a CI runner the journal is a warning before any write (%s) with %j", async (warns, args) => {
  process.env.CI = "true";
  await stack.provider().check({}, stack.declare(args));
  expect(stack.said("warning").includes("will be lost with it")).toBe(warns);
  expect(stack.aws.writes).toEqual([]);
});
