import { readSettings } from "../../src/cli/retagger/settings";

const read = (line: string, env = {}) => readSettings(line.split(" ").filter(Boolean), env);

test("with nothing given, no kind is on and the defaults are awsRetagger's", () => {
  expect(read("")).toEqual({
    kinds: [],
    config: "config.json",
    logLevel: "info",
    logFormat: "text",
    dryRun: false,
  });
});

test.each([
  ["cloudfront-distributions", "CLOUDFRONT_DISTRIBUTIONS"],
  ["cloudwatch-groups", "CLOUDWATCH_GROUPS"],
  ["ec2-instances", "EC2_INSTANCES"],
  ["elasticbeanstalk-environments", "ELASTICBEANSTALK_ENVIRONMENTS"],
  ["elasticsearch", "ELASTICSEARCH"],
  ["rds-clusters", "RDS_CLUSTERS"],
  ["rds-instances", "RDS_INSTANCES"],
  ["redshift-clusters", "REDSHIFT_CLUSTERS"],
  ["s3-buckets", "S3_BUCKETS"],
])("-%s and %s each switch on that kind alone", (kind, variable) => {
  for (const settings of [read(`-${kind}`), read(`--${kind}`), read("", { [variable]: "1" })]) {
    expect(settings.kinds).toEqual([kind]);
  }
});

test.each([
  ["-config a.json", "a.json"],
  ["--config a.json", "a.json"],
  ["-config=a=b.json", "a=b.json"],
  ["--config=a.json --", "a.json"],
  ["-config -h", "-h"],
  ["-config a.json -config b.json", "b.json"],
  ["", "variable.json"],
])("%j reads %s when CONFIG is variable.json", (line, config) => {
  expect(read(line, { CONFIG: "variable.json" }).config).toBe(config);
});

test.each([
  ...["1", "t", "T", "true", "True", "TRUE"].map((word) => [word, ["s3-buckets"]]),
  ...["0", "f", "F", "false", "False", "FALSE"].map((word) => [word, []]),
])("%s is a boolean, in a flag and in a variable", (word, kinds) => {
  expect(read(`-s3-buckets=${word}`).kinds).toEqual(kinds);
  expect(read("", { S3_BUCKETS: word }).kinds).toEqual(kinds);
});

test("a flag beats its variable, even a bad one, and an empty variable is unset", () => {
  const env = { S3_BUCKETS: "true", RDS_CLUSTERS: "bad", EC2_INSTANCES: "", LOG_LEVEL: "" };
  expect(read("-s3-buckets=false -rds-clusters", env)).toMatchObject({
    kinds: ["rds-clusters"],
    logLevel: "info",
  });
});

test.each([
  ["debug", "debug"],
  ["warn", "warning"],
  ["WARNING", "warning"],
  ["error", "error"],
  ["fatal", "fatal"],
  ["panic", "panic"],
])("the log level %s is %s", (word, logLevel) => {
  expect(read("", { LOG_LEVEL: word }).logLevel).toBe(logLevel);
});

test.each(["-h", "-help", "--help", "-s3-buckets -h"])("%s asks for help", (line) => {
  expect(read(line)).toBe("help");
});

test.each([
  ["-s3", {}, "flag provided but not defined: -s3"],
  ["---s3-buckets", {}, "unexpected argument"],
  ["-config", {}, "flag needs an argument: -config"],
  ["-s3-buckets=yes", {}, 'invalid boolean value "yes" for -s3-buckets'],
  ["-s3-buckets=", {}, 'invalid boolean value ""'],
  ["", { DRY_RUN: "yes" }, 'invalid boolean value "yes" for DRY_RUN'],
  ["-s3-buckets false", {}, "-switch=false"],
  ["-s3-buckets now -dry-run", {}, 'unexpected argument "now"'],
  ["-s3-buckets -- -dry-run", {}, "unexpected argument"],
  ["-log-level loud", {}, "invalid log level"],
  ["-log-format xml", {}, "invalid log format"],
])("%j with %j is refused", (line, env, message) => {
  expect(() => read(line, env)).toThrow(message);
});
