// Damaged input gives a result or one of our own errors, and never a crash.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { stringify } from "csv-stringify/sync";
import fc from "fast-check";
import { parseDuration } from "../../src/duration";
import { TagPolicyError } from "../../src/errors";
import { parseRun } from "../../src/journal/format";
import { decode } from "../../src/mapping/decode";
import { parseOrganizationPolicy } from "../../src/mapping/organization-policy";
import { readPlanFile } from "../../src/run/read-plan";
import { readTables } from "../../src/sources/lookup";
import { recordsOf } from "../../src/sources/lookup-records";
import { mappingOf } from "../support/mappings";
import { ROOT } from "../support/root";
import { load, save } from "./files";

const RUNS = {
  seed: Number(process.env.FUZZ_SEED ?? 1),
  numRuns: Number(process.env.FUZZ_RUNS ?? 60),
};

const sample = (path: string) => readFileSync(join(ROOT, path), "utf8");
const JOURNAL = "test/run/fixtures/journal-v1/111122223333";
const POLICY = {
  tags: { env: { tag_key: { "@@assign": "Env" }, tag_value: { "@@assign": ["prd*"] } } },
};
const YAML = `
keys: [&rule { pattern: "(?P<team>[a-z]+)-(prd|dev).*", destination: { name: team, value: "\${team}" } }]
tags:
  - source: { name: stage, value: "prod.*" }
    destination: { <<: { name: env }, value: prd }
lookup:
  - { by: { T: "tag:team" }, fill: { cc: C }, rows: [{ T: web, C: "1" }] }
sanity: [{ tag_name: env, remap: { prd: [prod] } }]
defaults: { env: unknown }
`;
const TABLE = `sep=;\nTitle\nAccount;Team;Cost centre\n0011-2222-3333;web;"Zürich; ""1"""\n42; ops ;="07"\n`;
const TABLE_RULE = { by: { Account: "account", Team: "tag:team" }, fill: { cc: "Cost centre" } };

const PARSERS: [string, string, (bytes: Buffer) => unknown][] = [
  ["a YAML mapping", YAML, (bytes) => load("m.yaml", bytes)],
  [
    "a JSON mapping",
    sample("test/mapping/fixtures/canonical.json"),
    (bytes) => load("m.json", bytes),
  ],
  [
    "a table",
    TABLE,
    (bytes) => readTables(mappingOf({ lookup: { file: save("t.csv", bytes), ...TABLE_RULE } })),
  ],
  [
    "a tag policy",
    JSON.stringify(POLICY),
    (bytes) => parseOrganizationPolicy(`${bytes}`, "p.json"),
  ],
  [
    "a saved plan",
    sample("test/run/fixtures/plan-v1-sources.json"),
    (bytes) => readPlanFile(save("p.json", bytes)),
  ],
  [
    "a journal",
    sample(join(JOURNAL, readdirSync(join(ROOT, JOURNAL))[0])),
    (bytes) => parseRun([`${bytes}`], "run"),
  ],
  ["a duration", "1h30m1.5s", (bytes) => parseDuration(`${bytes}`, "timeout")],
];

const WORDS = [
  ..."\"',;:{}[]()*&!#|>\\\n\r\t \0“\u00a0\ufeff",
  "null",
  "${9}",
  "__proto__",
  "*rule",
  "<<: ",
  "- ",
  "1e999",
];
const edit = fc.record({
  at: fc.nat(9999),
  cut: fc.constantFrom(0, 0, 1, 2, 5, 30, Infinity),
  put: fc.oneof(
    fc.constantFrom("", ...WORDS).map((word) => Buffer.from(word)),
    fc.uint8Array({ maxLength: 3 }),
  ),
});

test.each(PARSERS)("%s that is damaged at random", (_, text, parse) => {
  expect(parse(Buffer.from(text))).toBeDefined();
  let refused = 0;
  const property = fc.property(fc.array(edit, { minLength: 1, maxLength: 3 }), (edits) => {
    let bytes = Buffer.from(text);
    for (const { at, cut, put } of edits) {
      const start = at % (bytes.length + 1);
      bytes = Buffer.concat([bytes.subarray(0, start), put, bytes.subarray(start + cut)]);
    }
    try {
      parse(bytes);
    } catch (error) {
      if (!(error instanceof TagPolicyError)) throw error;
      refused += 1;
    }
  });
  fc.assert(property, { ...RUNS, unbiased: true });
  expect(refused).toBeGreaterThan(0);
});

test("whatever a CSV library writes is read back as it was", () => {
  const cell = fc.string({ unit: fc.constantFrom(...'a"\n,;\t| é'), maxLength: 6 });
  const rows = fc.array(fc.array(cell, { minLength: 1, maxLength: 4 }), { maxLength: 4 });
  const property = fc.property(rows, fc.constantFrom(...",;\t|"), (given, delimiter) => {
    const text = stringify(given, { delimiter });
    expect(Array.from(recordsOf(text, delimiter, 1), ({ cells }) => cells)).toEqual(given);
  });
  fc.assert(property, { ...RUNS, numRuns: RUNS.numRuns * 5 });
});

test("text comes back from any encoding and line end", () => {
  const text = fc.string({ unit: fc.constantFrom(..."a\né€😀") }).map((it) => `a${it}`);
  const encode = fc.constantFrom(
    (it: string) => Buffer.from(it),
    (it: string) => Buffer.from(`\ufeff${it}`, "utf16le"),
    (it: string) => Buffer.from(it, "utf16le").swap16(),
    (it: string) =>
      Buffer.concat(
        it.split(/(€)/).map((part) => Buffer.from(part === "€" ? [0x80] : Buffer.from(part))),
      ),
  );
  const property = fc.property(
    text,
    encode,
    fc.constantFrom("\n", "\r\n", "\r", "\r\r\n"),
    (given, to, end) => {
      expect(decode(to(given.replaceAll("\n", end))).text).toBe(given);
    },
  );
  fc.assert(property, RUNS);
});
