import { neededParents, subjectOf } from "../../src/plan/subject";
import { compileRules } from "../../src/rules";
import { mappingOf } from "../support/mappings";

const VPC = { kind: "indexed:ec2:vpc", id: "vpc", optIn: true as const };
const INSTANCE = { kind: "ec2-instances", id: "i" };
const found = (ref, tags, parents = []) => {
  return {
    ...ref,
    region: "eu-west-1",
    arn: ref.id,
    keyElements: [],
    tags: Object.entries(tags),
    parents,
  };
};
const child = found({ kind: "ebs-volumes", id: "vol" }, {}, [INSTANCE, VPC]);
const FROM_VPC = { name: "team", from: VPC.kind };

test.each([
  ["an opt-in parent is not even read unasked", ["team"], {}, ["i"], []],
  [
    "from follows only the kinds that it names",
    [FROM_VPC],
    { team: "web" },
    ["vpc"],
    ["inherit[0] net"],
  ],
  ["the first rule wins", ["team", FROM_VPC], { team: "web" }, ["i", "vpc"], ["inherit[0] web"]],
  ["a later one fills what is left", ["team", FROM_VPC], {}, ["i", "vpc"], ["inherit[1] net"]],
])("%s", (_, inherit, instanceTags, read, expected) => {
  const rules = compileRules(mappingOf({ inherit }));
  // The instance names the volume as its parent, which no chain may follow for ever.
  const all = [child, found(INSTANCE, instanceTags, [child]), found(VPC, { team: "net" })];
  const subject = subjectOf(rules, child, ({ id }) => all.find((it) => it.id === id));
  expect(neededParents(rules, child).map(({ id }) => id)).toEqual(read);
  expect(rules.evaluate(subject).changes.map((it) => `${it.rule} ${it.newValue}`)).toEqual(
    expected,
  );
});
