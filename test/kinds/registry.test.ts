import { DEFAULT_KINDS, KIND_NAMES, kindNamed, selectKinds } from "../../src/kinds";
import { loopbackEnv } from "../support/environment";
import { ROOT } from "../support/root";
import { runOrThrow } from "../support/run";

const namesOf = (input: Parameters<typeof selectKinds>[0]) =>
  selectKinds(input).map(({ name }) => name);

test("the default is awsRetagger's nine", () => {
  expect(namesOf(undefined)).toEqual([
    "cloudfront-distributions",
    "cloudwatch-groups",
    "ec2-instances",
    "elasticbeanstalk-environments",
    "elasticsearch",
    "rds-clusters",
    "rds-instances",
    "redshift-clusters",
    "s3-buckets",
  ]);
  expect(DEFAULT_KINDS).toEqual(namesOf(undefined));
});

test("all is every kind but IAM's, and no indexed kind even after one was named", () => {
  kindNamed("indexed:sns");
  expect(namesOf("all")).toEqual(KIND_NAMES.filter((name) => !name.startsWith("iam-")));
  expect(selectKinds("all").filter(({ indexOnly }) => indexOnly)).toEqual([]);
});

test("a glob names the kinds that it matches", () => {
  expect(namesOf(["ebs-*", "*-zones", "ebs-volumes"])).toEqual([
    "ebs-snapshots",
    "ebs-volumes",
    "route53-zones",
  ]);
});

test("a list is sorted, and loses its duplicates", () => {
  expect(namesOf(["sqs-queues", "indexed:sns", "sqs-queues", "ebs-volumes"])).toEqual([
    "ebs-volumes",
    "indexed:sns",
    "sqs-queues",
  ]);
});

test.each([
  [["s3-bucket"], 'Unknown kind "s3-bucket". Did you mean "s3-buckets"?'],
  [["EC2-Instances"], 'Did you mean "ec2-instances"?'],
  [["lambda"], 'Did you mean "lambda-functions"?'],
  [["nothing-*"], "matches no kind"],
  [["ebs.*"], "matches no kind"],
  [["constructor"], "Unknown kind"],
  [["all"], "by itself"],
  [["indexed:"], "such as indexed:sns"],
  [["indexed:sns:.*"], "such as indexed:sns"],
  [[], "at least one kind"],
  ["s3-buckets", 'must be "all" or a list'],
  [[3], 'must be "all" or a list'],
])("%j is refused with advice", (input: any, advice) => {
  expect(() => selectKinds(input)).toThrow(
    expect.objectContaining({ code: "invalid-input", message: expect.stringContaining(advice) }),
  );
});

test("the registry and the IAM policy load no SDK package", async () => {
  const script = `
    require("./dist/src/run/iam-policy").iamPolicy({ kinds: "all", access: "write" });
    console.log(JSON.stringify(Object.keys(require.cache).filter((file) => /@aws-sdk|@smithy/.test(file))));`;
  const { stdout } = await runOrThrow(process.execPath, ["-e", script], {
    cwd: ROOT,
    env: loopbackEnv(),
  });
  expect(JSON.parse(stdout)).toEqual([]);
});
