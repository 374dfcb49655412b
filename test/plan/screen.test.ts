import { kindNamed } from "../../src/kinds";
import { limitsOn, screenChanges } from "../../src/plan/screen";
import { compileRules } from "../../src/rules";
import { subjectOf } from "../rules/evaluating";
import { mappingOf } from "../support/mappings";

const limits = limitsOn({ ...kindNamed("sqs-queues"), ignoresKeyCase: true }, undefined);
const copy = (move) => ({ copy_tags: { sources: "owner", destination: "owner", move } });
const FULL = Object.fromEntries(Array.from({ length: 49 }, (_, n) => [n, "x"]));

test.each([
  ["a move is a rename", copy(true), { Owner: "a" }, ["Owner", "owner"]],
  ["it needs no room", copy(true), { Owner: "a", ...FULL }, ["Owner", "owner"]],
  ["a copy would replace its source", copy(false), { Owner: "a" }, []],
  ["so would a default", { defaults: { owner: "unknown" } }, { Owner: "a" }, []],
  ["of two spellings, one is added", { defaults: { env: "a", Env: "b" } }, {}, ["Env"]],
  [
    "a rename waits for all that its source feeds",
    {
      ...copy(true),
      tags: { source: { name: "Owner", value: ".*" }, destination: { name: "b", value: "&" } },
    },
    { Owner: "a" },
    [],
  ],
])("where keys ignore letter case: %s", (_, mapping, tags, keys) => {
  const subject = subjectOf({ tags });
  const { changes } = compileRules(mappingOf(mapping)).evaluate(subject);
  expect(changes).not.toEqual([]);
  expect(screenChanges(limits, subject.tags, changes).allowed.map(({ key }) => key)).toEqual(keys);
});
