import { DEFAULT_KINDS, KIND_NAMES, type KindName } from "../../src/kinds";
import { iamPolicies, iamPolicy, type PolicyDocument } from "../../src/run/iam-policy";
import type { FakeAws } from "../support/fake-aws/types";
import { NEEDS_ENV, NOTHING_TO_DO, notWritten, outcomesOf, policy, useFake } from "./harness";
import { idFor, ROWS } from "./rows";

let aws: FakeAws;
useFake((started) => (aws = started));

const actionsOf = ({ Statement }: PolicyDocument) =>
  [...new Set(Statement.flatMap(({ Action }) => Action))].sort();

function addOneOfEach(kinds: readonly string[]) {
  for (const row of ROWS.filter(({ kind }) => kinds.includes(kind)))
    aws.add({ kind: row.kind, id: idFor(row, "sample", 1) });
}

/** Only an account that has selections calls them all. */
const SELECTIONS = [
  "backup:GetBackupSelection",
  "backup:ListBackupPlans",
  "backup:ListBackupSelections",
  "dlm:GetLifecyclePolicies",
  "dlm:GetLifecyclePolicy",
];

const withoutSelections = (actions: Iterable<string>) =>
  [...actions].filter((action) => !SELECTIONS.includes(action)).sort();

test.each([...ROWS.map(({ kind }) => kind as KindName), "indexed:sns" as const])(
  "%s: read plans, write applies and undoes, and no action is spare",
  async (kind) => {
    const indexOnly = kind === "indexed:sns";
    if (indexOnly) aws.add({ kind, id: "alerts", tags: { team: "web" } });
    else addOneOfEach([kind]);
    const [read, write] = (["read", "write"] as const).map((access) =>
      iamPolicy({ kinds: [kind], access }),
    );
    const { plan, apply, undo } = policy(kind, NEEDS_ENV, {
      regions: "all",
      trustIndex: indexOnly,
    });

    aws.enforcePolicy(read);
    const planned = await plan();
    expect(planned).toMatchObject({ resources: [{ kind }], unread: [] });
    expect(aws.calls.filter(({ status }) => status === 403)).toEqual([]);
    expect((await apply(planned)).results).toMatchObject([{ outcome: "failed" }]);

    aws.enforcePolicy(write);
    expect(await apply(planned)).toMatchObject({ results: [{ outcome: "written" }], notices: [] });
    expect((await undo()).results).toMatchObject([{ outcome: "written" }]);

    // The Tagging API writes only what the sample leaves unconfirmed.
    if (actionsOf(write).includes("tag:TagResources") && !indexOnly) {
      const row = ROWS.find((candidate) => candidate.kind === kind);
      for (let index = 2; index < 16; index++)
        aws.add({ kind, id: idFor(row, `more-${index}`, index) });
      expect(notWritten(await policy(kind, NEEDS_ENV, { trustIndex: true }).up())).toEqual([]);
    }
    expect(
      withoutSelections(aws.usedActions).filter((action) => !action.startsWith("sts:")),
    ).toEqual(withoutSelections(actionsOf(write)));
  },
);

test("an indexed kind takes the actions of its service's adapter", async () => {
  aws.add({ kind: "ebs-volumes", id: "vol-1", tags: { team: "web" } });
  aws.enforcePolicy(iamPolicy({ kinds: ["indexed:ec2:volume"], access: "write" }));

  const result = await policy("indexed:ec2:volume", NEEDS_ENV, { trustIndex: true }).up();

  expect(outcomesOf(result)).toEqual({ "volume/vol-1": "written" });
});

test("an s3:// journal is read with read, written with write, and only under its prefix", async () => {
  const [kinds, journal] = [["ec2-instances"] as KindName[], "s3://records/tags/prod/"];
  addOneOfEach(kinds);
  aws.add({ kind: "s3-buckets", id: "records" });
  const { up, undo } = policy(kinds, NEEDS_ENV, { journal, regions: "all" });
  const write = iamPolicy({ kinds, access: "write", journal });

  aws.enforcePolicy(write);
  const outside = await policy(kinds, NEEDS_ENV, { journal: "s3://records/tags/production" }).up();
  expect(outside.stopped).toMatch(/journal .* cannot be written.*s3:PutObject was denied/);
  expect(aws.writes).toEqual([]);
  expect((await up()).results).toMatchObject([{ outcome: "written" }]);
  expect((await undo()).results).toMatchObject([{ outcome: "written" }]);

  expect([...aws.usedActions]).toEqual(expect.arrayContaining(withoutSelections(actionsOf(write))));
  expect(
    actionsOf(iamPolicy({ kinds, access: "read", journal })).filter((action) =>
      action.startsWith("s3:"),
    ),
  ).toEqual(["s3:GetObject", "s3:ListBucket"]);
});

test.each([
  ["s3://records", "arn:*:s3:::records/*"],
  ["s3://records/a*b?$", "arn:*:s3:::records/a${*}b${?}${$}/*"],
])("the objects of %s are %s", (journal, Resource) => {
  expect(iamPolicy({ access: "read", journal }).Statement.at(-1)).toMatchObject({ Resource });
});

test("a local journal needs no permission", () => {
  expect(iamPolicy({ access: "write", journal: ".tag-policy" })).toEqual(
    iamPolicy({ access: "write" }),
  );
});

test("inherit adds reading the parents, and only that", async () => {
  const kinds: KindName[] = ["cloudwatch-groups"];
  aws.add({ kind: "lambda-functions", id: "resize", tags: { team: "web" } });
  aws.add({ kind: "cloudwatch-groups", id: "/aws/lambda/resize" });
  const [without, inheriting] = [false, true].map((inherit) =>
    iamPolicy({ kinds, access: "write", inherit }),
  );
  aws.enforcePolicy(inheriting);

  expect(outcomesOf(await policy(kinds, { inherit: ["team"] }).up())).toEqual({
    "/aws/lambda/resize": "written",
  });
  expect(actionsOf(inheriting).filter((action) => !actionsOf(without).includes(action))).toEqual([
    "lambda:ListFunctions",
    "lambda:ListTags",
  ]);
});

test("with no mapping named, the policy has the backup guard's reads", () => {
  expect(actionsOf(iamPolicy({ access: "read" }))).toEqual(expect.arrayContaining(SELECTIONS));
});

test.each<[object, string[]]>([
  [NEEDS_ENV, []],
  [{ creator: { tag: "created-by" } }, ["cloudtrail:LookupEvents"]],
  [{ remove: ["tmp"] }, []],
  [{ organization_policy: "effective" }, ["organizations:DescribeEffectivePolicy"]],
  [{ inherit: ["team"] }, []],
  [{ inherit: [{ name: "team", from: ["ec2-instances"] }] }, ["ec2:DescribeInstances"]],
])("the mapping %j adds %j", (mapping, added) => {
  const options = { kinds: ["elastic-ips"], access: "read" } as const;
  const plain = actionsOf(iamPolicy(options));

  expect(actionsOf(iamPolicy({ ...options, mapping }))).toEqual([...plain, ...added].sort());
});

test.each([
  ["bill.csv", []],
  ["s3://bills/2026/part.csv.gz", [{ Resource: "arn:*:s3:::bills/2026/part.csv.gz*" }]],
  ["s3://bills/2026", [{ Action: ["s3:ListBucket"] }, { Resource: "arn:*:s3:::bills/2026*" }]],
])("the costs in %s add %j", (costs, added) => {
  expect(iamPolicy({ access: "read", costs }).Statement.slice(2)).toMatchObject(added);
});

test("the widest policy comes in parts that fit, and gives API Gateway's verbs no free rein", () => {
  const options = { kinds: KIND_NAMES, access: "write", journal: "s3://records/tags" } as const;
  const [document, parts] = [iamPolicy(options), iamPolicies(options)];
  const grantsOf = ({ Statement }: PolicyDocument) =>
    Statement.flatMap(({ Action, ...rest }) => Action.map((action) => ({ action, ...rest })));

  expect(Math.max(...parts.map((part) => JSON.stringify(part).length))).toBeLessThanOrEqual(6144);
  // A role takes ten managed policies, unless its quota is raised.
  expect(parts.length).toBeLessThanOrEqual(5);
  expect(parts.flatMap(grantsOf)).toEqual(grantsOf(document));
  expect(iamPolicies({ access: "write" })).toEqual([iamPolicy({ access: "write" })]);
  const anywhere = document.Statement.filter(({ Resource }) => Resource === "*").flatMap(
    ({ Action }) => Action,
  );
  expect(anywhere.filter((action) => /^apigateway:|^cassandra:Select|\*/.test(action))).toEqual([]);
});

test.each([
  [{ access: "admin" }, 'access must be "read" or "write"'],
  [{ access: "read", kinds: ["s3"] }, "s3-buckets"],
  [{ access: "read", costs: "s3:///prefix" }, "names no bucket"],
  [{ access: "read", journal: "s3:///prefix" }, "names no bucket"],
  [{ access: "read", journal: "s3:/records" }, "s3://bucket/prefix"],
])("%j is refused", (options: any, message) => {
  expect(() => iamPolicy(options)).toThrow(message);
});

/** What the calls in awsRetagger's source need. */
const AWS_RETAGGER_ROLE = {
  cloudfront: ["ListDistributions", "ListTagsForResource", "TagResource"],
  ec2: ["DescribeInstances", "CreateTags"],
  elasticbeanstalk: ["DescribeEnvironments", "ListTagsForResource", "AddTags"],
  es: ["ListDomainNames", "DescribeElasticsearchDomain", "ListTags", "AddTags"],
  logs: ["DescribeLogGroups", "ListTagsLogGroup", "TagLogGroup"],
  rds: ["DescribeDBInstances", "DescribeDBClusters", "ListTagsForResource", "AddTagsToResource"],
  redshift: ["DescribeClusters", "DescribeTags", "CreateTags"],
  s3: ["ListAllMyBuckets", "GetBucketLocation", "GetBucketTagging", "PutBucketTagging"],
};

test("the role that ran awsRetagger is enough for the nine, and hears what it lacks", async () => {
  addOneOfEach(DEFAULT_KINDS);
  // Enough buckets for the index to be worth asking.
  for (let index = 0; index < 12; index++)
    aws.add({ kind: "s3-buckets", id: `done-${index}`, tags: { env: "prd" } });
  const Action = Object.entries(AWS_RETAGGER_ROLE).flatMap(([prefix, names]) =>
    names.map((name) => `${prefix}:${name}`),
  );
  aws.enforcePolicy({ Statement: [{ Effect: "Allow", Action, Resource: "*" }] });
  const { plan, apply } = policy([...DEFAULT_KINDS]);

  const planned = await plan();
  const result = await apply(planned);

  expect(result.results.map(({ outcome }) => outcome)).toEqual(Array(9).fill("written"));
  expect(await plan()).toMatchObject(NOTHING_TO_DO);
  const notices = [...planned.notices, ...result.notices].join("\n");
  for (const action of [
    "tag:GetResources",
    "logs:ListLogGroups",
    "es:DescribeElasticsearchDomains",
    "s3:TagResource",
  ]) {
    expect(notices).toContain(action);
  }
});
