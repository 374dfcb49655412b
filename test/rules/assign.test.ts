import { kindNamed } from "../../src/kinds";
import { findingsOn } from "../../src/run/mapping-warnings";
import { mappingOf } from "../support/mappings";
import { evaluate, onKey } from "./evaluating";

const prd = { destination: { name: "env", value: "prd" } };
const byEnv = {
  by: { Env: "tag:env" },
  fill: { backup: "Backup" },
  rows: [{ Env: "dev", Backup: "never" }],
  overwrite: true,
};

test.each([
  ["fills a resource without a name", { assign: prd }, {}, { env: "prd" }],
  ["beats a default", { assign: prd, defaults: { env: "x" } }, { env: "x" }, { env: "prd" }],
  ["leaves a value that is set", { assign: prd }, { env: "dev" }, { env: "dev" }],
  ["keeps to its scope", { assign: { ...prd, accounts: "111122223333" } }, {}, {}],
  [
    "loses to an earlier section",
    { assign: prd, copy_tags: { sources: "stage", destination: "env" } },
    { stage: "dev" },
    { stage: "dev", env: "dev" },
  ],
  [
    "overwrites before any rule reads the old value",
    {
      assign: { ...prd, overwrite: true },
      lookup: byEnv,
      copy_tags: { sources: "env", destination: "stage" },
    },
    { env: "dev" },
    { env: "prd", stage: "prd" },
  ],
  [
    "obeys protect",
    { assign: { ...prd, overwrite: true }, protect: "env" },
    { env: "a" },
    { env: "a" },
  ],
])("assign %s", (_, mapping, tags, expected) => {
  expect(evaluate(mapping, { tags, keyElements: [] }).tags).toEqual(expected);
});

test.each([
  [
    { ...onKey(".*", { env: "prd" }), accounts: "111122223333" },
    [/skips every resource.*use assign/],
  ],
  [{ ...onKey("a.*", { env: "prd" }), kinds: "fsx-backups" }, [/never apply to fsx-backups/]],
  [{ ...onKey("a.*", { env: "prd" }), kinds: "fsx-*" }, []],
  [{ pattern: ".*", destination: { name: "id", template: "${0}" } }, []],
])("check on the keys rule %j finds %p", (keys, expected) => {
  expect(kindNamed("fsx-backups").keyElements).toEqual([]);
  const messages = findingsOn(mappingOf({ keys }), ["s3-buckets"], {}).map((it) => it.message);
  expect(messages).toEqual(expected.map((it) => expect.stringMatching(it)));
});
