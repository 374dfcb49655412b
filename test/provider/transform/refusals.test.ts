import * as pulumi from "@pulumi/pulumi";
import { registerTagTransform } from "../../../provider/transform";

test.each([
  [{ mapping: { default: {} } }, /defaults/],
  [{ mapping: {}, kinds: ["s3-bucket"] }, /Did you mean "s3-buckets"/],
  [
    { mapping: { defaults: { env: pulumi.output("dev") } } },
    /an Output or a Promise.*plain values/,
  ],
  [{ mapping: Promise.resolve({}) }, /an Output or a Promise/],
])("bad options %# stop the program with the cause, and no stack trace", (options, message) => {
  const register = () => registerTagTransform(options as any);
  expect(register).toThrow(message);
  expect(register).toThrow(pulumi.RunError);
});
