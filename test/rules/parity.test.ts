import { readFileSync } from "node:fs";
import { join } from "node:path";
import { compileRules } from "../../src/rules";
import { applied, mappingOf } from "../support/mappings";

/** Generated mappings and resources, with the tags at which awsRetagger settled. */
const groups = JSON.parse(readFileSync(join(__dirname, "fixtures/parity-cases.json"), "utf8"));

const KEY_ELEMENTS = {
  "cloudfront-distributions": (it) => [
    it.id,
    `d${it.id.toLowerCase()}.cdn.example`,
    it.origins,
    it.aliases,
    it.comment,
  ],
  "cloudwatch-groups": (it) => [it.id],
  "ec2-instances": (it) => [it.keyName],
  "elasticbeanstalk-environments": (it) => [it.id, it.application, it.cname, it.description],
  elasticsearch: (it) => [`111122223333/${it.id}`, it.id],
  "rds-clusters": (it) => [it.id, it.database, it.user],
  "rds-instances": (it) => [it.cluster, it.id, it.database, it.user],
  "redshift-clusters": (it) => [it.id, it.database, it.user],
  "s3-buckets": (it) => [it.id],
};

test("there are 360 parity cases", () => {
  expect(groups.flatMap((group) => group.cases)).toHaveLength(360);
});

test.each(groups.map((group, index) => [index, group]))(
  "one evaluation with mapping %i lands where awsRetagger settled",
  (_, { mapping, cases }) => {
    const rules = compileRules(mappingOf(mapping));
    const reached = cases.map(({ kind, id, tags, ...fields }) => {
      const keyElements = KEY_ELEMENTS[kind]({ id, ...fields })
        .flat()
        .filter(Boolean);
      const subject = { kind, id, keyElements, tags: new Map(Object.entries(tags)) };
      const after = applied(subject.tags, rules.evaluate(subject).changes);
      const left = rules.evaluate({ ...subject, tags: after }).changes;
      return { id, tags: Object.fromEntries(after), left };
    });
    expect(reached).toEqual(cases.map(({ id, expected }) => ({ id, tags: expected, left: [] })));
  },
);
