import fc from "fast-check";
import { compileDecider } from "../../provider/transform/decide";
import { compileRules, explain } from "../../src/rules";
import { mappingsWithSources, placedSubjects, policies } from "../support/arbitraries";
import { applied, mappingOf } from "../support/mappings";

const KINDS = ["ec2-instances", "s3-buckets"];
const accounts = fc.tuple(
  mappingsWithSources(KINDS),
  fc.option(policies, { nil: undefined, freq: 2 }),
  fc.array(placedSubjects(KINDS), { minLength: 8 }),
);
const sample = fc.sample(accounts, { seed: 20261223, numRuns: 150 });

const cases = sample.flatMap(([plain, policy, resources]) => {
  const mapping = policy ? { ...plain, organization_policy: "effective" } : plain;
  const rules = compileRules(mapping, { policy });
  const decide = compileDecider(mapping, { policy });
  return resources.map((subject) => {
    const verdict = rules.evaluate(subject);
    const after = applied(subject.tags, verdict.changes);
    return { mapping, policy, rules, decide, subject, ...verdict, after };
  });
});

function forEveryCase(check) {
  for (const example of cases) {
    try {
      check(example);
    } catch (error) {
      const { mapping, policy, subject } = example;
      const input = JSON.stringify({ mapping, policy, ...subject, tags: [...subject.tags] });
      throw new Error(`${error.message}\nfor ${input}`, { cause: error });
    }
  }
}

test("the sample uses every source in every way", () => {
  const used = cases
    .flatMap(({ changes }) => changes)
    .map(({ rule, oldValue, newValue }) => {
      const action = newValue === null ? "removes" : oldValue ? "overwrites" : "adds";
      return `${rule.split(/[[.]/)[0]} ${action}`;
    });
  expect(used).toEqual(
    expect.arrayContaining([
      "creator adds",
      "lookup adds",
      "lookup overwrites",
      "organization_policy adds",
      "organization_policy overwrites",
      "organization_policy removes",
    ]),
  );
  expect(cases.some(({ guarded }) => guarded) && cases.some(({ undecided }) => undecided)).toBe(
    true,
  );
});

test("a second plan is empty", () => {
  forEveryCase(({ rules, subject, after }) => {
    expect(rules.evaluate({ ...subject, tags: after }).changes).toEqual([]);
  });
});

test("a change is a real one, by a real rule, to a tag that is not protected", () => {
  forEveryCase(({ rules, subject, changes }) => {
    const wrong = changes.filter(
      ({ key, oldValue, newValue, rule }) =>
        oldValue !== (subject.tags.get(key) ?? null) ||
        oldValue === newValue ||
        !rules.ruleIds.includes(rule) ||
        rules.protects(key),
    );
    expect(wrong).toEqual([]);
  });
});

test("a tag that a source could not decide gets no default", () => {
  forEveryCase(({ changes, undecided = [] }) => {
    const defaulted = changes.filter(({ rule }) => rule.startsWith("defaults."));
    expect(defaulted.filter(({ key }) => undecided.includes(key))).toEqual([]);
  });
});

test("the order of tags does not matter", () => {
  forEveryCase(({ rules, subject, changes }) => {
    const reversed = { ...subject, tags: new Map([...subject.tags].reverse()) };
    expect(rules.evaluate(reversed).changes).toEqual(changes);
  });
});

test("explain tells of the same changes as a plan", () => {
  for (const { mapping, policy, rules, subject, changes } of cases.filter(
    (_, at) => at % 16 === 0,
  )) {
    const explained = explain(mapping, subject, { policy }).tags.flatMap((it) => it.change ?? []);
    expect(explained).toEqual(rules.excludes(subject) ? [] : changes);
  }
});

test("the transform, blind to creator and place, makes only changes that the policy would", () => {
  let made = 0;
  forEveryCase(({ rules, decide, subject }) => {
    if ("problem" in subject.creator) return;
    const resource = { ...subject, inherited: [] };
    const hidden = subject.id < "resource-5" ? { account: undefined } : { region: undefined };
    const changes = decide({ ...resource, ...hidden, mayHaveParent: false });
    const wanted = rules.excludes(resource) ? [] : rules.evaluate(resource).changes;
    const alone = applied(subject.tags, wanted);
    made += changes.length;
    expect(changes.filter(({ key, newValue }) => (alone.get(key) ?? null) !== newValue)).toEqual(
      [],
    );
  });
  expect(made).toBeGreaterThan(300);
});

test("a canonical mapping is valid input, and comes back unchanged", () => {
  for (const [mapping] of sample.slice(0, 20)) expect(mappingOf(mapping)).toEqual(mapping);
});
