import fc from "fast-check";
import { compileRules, explain } from "../../src/rules";
import { BYSTANDERS, mappings, subjects } from "../support/arbitraries";
import { applied, mappingOf } from "../support/mappings";

const KINDS = ["ec2-instances", "s3-buckets"];
const OPTIONS = { seed: 20261221, numRuns: 300 };
const accounts = fc.tuple(mappings(KINDS), fc.array(subjects(KINDS), { minLength: 8 }));

/** Generating is the slow part, so all the properties share one sample. */
const cases = fc.sample(accounts, OPTIONS).flatMap(([mapping, resources]) => {
  const rules = compileRules(mapping);
  return resources.map((subject) => {
    const { changes } = rules.evaluate(subject);
    return { mapping, rules, subject, changes, after: applied(subject.tags, changes) };
  });
});

function forEveryCase(check) {
  for (const example of cases) {
    try {
      check(example);
    } catch (error) {
      const { mapping, subject } = example;
      const input = JSON.stringify({ mapping, ...subject, tags: [...subject.tags] });
      throw new Error(`${error.message}\nfor ${input}`, { cause: error });
    }
  }
}

const isRemoval = (change) => change.newValue === null;

test("the sample uses every kind of rule", () => {
  const changes = cases.flatMap((example) => example.changes);
  const used = changes.map((it) => it.rule.split(/[[.]/)[0] + (isRemoval(it) ? " removes" : ""));
  expect([...new Set(used)].sort()).toEqual([
    "copy_tags",
    "copy_tags removes",
    "defaults",
    "inherit",
    "keys",
    "remove removes",
    "sanity",
    "tags",
  ]);
});

test("a second plan is empty", () => {
  forEveryCase(({ rules, subject, after }) => {
    expect(rules.evaluate({ ...subject, tags: after }).changes).toEqual([]);
  });
});

test("a run that stops before or amid its removals is finished by the next", () => {
  forEveryCase(({ mapping, rules, subject, changes, after }) => {
    const writes = changes.filter((change) => !isRemoval(change));
    const removals = changes.filter(isRemoval);
    // The correction of a tag that goes is never written, so the next run reads its old value.
    if (removals.some(({ key }) => mapping.sanity.some((it) => it.tag_name === key))) return;
    for (let done = 0; done < removals.length; done++) {
      const tags = applied(subject.tags, [...writes, ...removals.slice(0, done)]);
      expect(applied(tags, rules.evaluate({ ...subject, tags }).changes)).toEqual(after);
    }
  });
});

test("neither the order of tags nor the resources seen before matter", () => {
  const fresh = new Map();
  for (const { mapping, rules, subject } of cases.toReversed()) {
    if (!fresh.has(mapping)) fresh.set(mapping, compileRules(mapping));
    const reversed = { ...subject, tags: new Map([...subject.tags].reverse()) };
    expect(fresh.get(mapping).evaluate(reversed)).toEqual(rules.evaluate(subject));
  }
});

test("tags that no rule names are untouched", () => {
  forEveryCase(({ rules, subject, changes, after }) => {
    expect(BYSTANDERS.map((key) => after.get(key))).toEqual(
      BYSTANDERS.map((key) => subject.tags.get(key)),
    );
    const written = changes.filter((change) => !isRemoval(change)).map(({ key }) => key);
    expect(rules.managedTags).toEqual(expect.arrayContaining(written));
  });
});

test("a change is a real one, names a real rule, and needs only changes of the same plan", () => {
  forEveryCase(({ rules, subject, changes }) => {
    const written = changes.filter((change) => !isRemoval(change)).map(({ key }) => key);
    const wrong = changes.filter(
      ({ key, oldValue, newValue, rule, needs = [] }) =>
        oldValue !== (subject.tags.get(key) ?? null) ||
        oldValue === newValue ||
        !rules.ruleIds.includes(rule) ||
        !needs.every((need) => written.includes(need)),
    );
    expect(wrong).toEqual([]);
  });
});

test("without sanity, no tag that is set is overwritten", () => {
  const plain = new Map();
  forEveryCase(({ mapping, subject }) => {
    if (!plain.has(mapping)) plain.set(mapping, compileRules({ ...mapping, sanity: [] }));
    const rules = plain.get(mapping);
    const wasSet = ({ key, oldValue }) => oldValue && oldValue !== rules.defaults.get(key);
    const { changes } = rules.evaluate(subject);
    expect(changes.filter((change) => wasSet(change) && !isRemoval(change))).toEqual([]);
  });
});

test("explain tells of the same changes as a plan", () => {
  for (const { mapping, rules, subject, changes } of cases.filter((_, index) => index % 8 === 0)) {
    const explained = explain(mapping, subject).tags.flatMap((tag) => tag.change ?? []);
    expect(explained).toEqual(rules.excludes(subject) ? [] : changes);
  }
});

test("a canonical mapping is valid input, and comes back unchanged", () => {
  fc.assert(
    fc.property(mappings(KINDS), (mapping) => {
      expect(mappingOf(mapping)).toEqual(mapping);
    }),
    { ...OPTIONS, numRuns: 50 },
  );
});
