import { readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../support/root";

const { dependencies } = require("../../package.json");
const lockText = readFileSync(join(ROOT, "package-lock.json"), "utf8");

test("users install eight clients", () => {
  const clients = Object.keys(dependencies).flatMap(
    (name) => /^@aws-sdk\/client-(.*)/.exec(name)?.[1] ?? [],
  );
  expect(clients).toEqual([
    ...["cloudfront", "cloudwatch-logs", "ec2", "elastic-beanstalk", "elasticsearch-service"],
    ...["rds", "redshift", "s3"],
  ]);
});

// npm cannot see what a bundled client needs, so our own ranges have to ask for it.
test.each(Object.keys(dependencies).filter((name) => /^@(smithy|aws-sdk)\/(?!client-)/.test(name)))(
  "users get a %s no older than the one that the clients are bundled for",
  (name) => {
    const { version } = JSON.parse(lockText).packages[`node_modules/${name}`];
    expect(dependencies[name]).toBe(`^${version}`);
  },
);

test("the lock file names no registry", () => {
  expect(lockText).not.toContain('"resolved"');
});
