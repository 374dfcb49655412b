import fc from "fast-check";
import type { OrganizationPolicy } from "../../src/mapping/organization-policy";
import { tagsReadBy } from "../../src/mapping/table";
import type { LookupRule, Mapping } from "../../src/mapping/types";
import type { Creator, Inherited, Subject } from "../../src/rules/types";

// The vocabulary is small on purpose, so that rules often match, collide and feed each other.
// Every key and value in it, but for the empty value, is one that all services accept.

const MANAGED = ["env", "team", "service", "10"];
const SPELLINGS = ["ENV", "Env", "Environment", "owner", "Name", "tmp-1"];
/** Tags that no generated rule names or matches. */
export const BYSTANDERS = ["backup", "cost center", "constructor"];

const VALUES = ["prd", "prod", "Production", "dev", "web", "web-prod", "unknown", "n/a"];
const NAME_PATTERNS = ["env", "env.*", "owner", "team", "service|name", "tmp-.*", "\\d+"];
const VALUE_PATTERNS = ["prod.*", "prd", "dev|web", "unknown", "n/a", ".*-.*", ".*"];
const GROUP_PATTERNS = ["(.*)", "(\\w+)-.*", ".*-(\\w+)", "(prod)?.*", "(dev|web|unknown)"];

const managedKey = fc.constantFrom(...MANAGED);
const ruledKey = fc.constantFrom(...MANAGED, ...SPELLINGS);
const value = fc.constantFrom(...VALUES);
const valueOrEmpty = fc.constantFrom(...VALUES, "");
const namePattern = fc.constantFrom(...NAME_PATTERNS);
const valuePattern = fc.constantFrom(...VALUE_PATTERNS);

function some<T>(item: fc.Arbitrary<T>, maxLength: number, minLength = 0): fc.Arbitrary<T[]> {
  return fc.array(item, { minLength, maxLength });
}

/** Plain objects in which a field that came out `undefined` is absent. */
function record<T>(fields: { [K in keyof T]: fc.Arbitrary<T[K]> }): fc.Arbitrary<T> {
  return fc.record(fields).map((generated) => JSON.parse(JSON.stringify(generated)) as T);
}

function rarely<T>(item: fc.Arbitrary<T>): fc.Arbitrary<T | undefined> {
  return fc.oneof({ weight: 3, arbitrary: fc.constant(undefined) }, { weight: 1, arbitrary: item });
}

/** A pattern with destinations that fit it: literal values, and templates if it has a group. */
const patternAndDestination = fc.oneof(
  record({
    pattern: valuePattern,
    destination: some(record({ name: managedKey, value }), 2, 1),
  }),
  record({
    pattern: fc.constantFrom(...GROUP_PATTERNS),
    destination: some(
      record({ name: managedKey, template: fc.constantFrom("${1}", "${1}-${0}") }),
      2,
      1,
    ),
  }),
);

/** Valid mappings in canonical form that use every section but the sources, cycles included. */
export function mappings(kindNames: readonly string[]): fc.Arbitrary<Mapping> {
  const kinds = rarely(fc.subarray([...kindNames], { minLength: 1 }));
  const limited = <T>(rule: fc.Arbitrary<T>): fc.Arbitrary<T> =>
    fc.tuple(rule, record({ kinds })).map(([fields, limit]) => ({ ...fields, ...limit }));
  const tagRule = fc
    .tuple(ruledKey, patternAndDestination)
    .map(([name, { pattern, destination }]) => ({ source: { name, value: pattern }, destination }));
  const sanityRule = record({
    tag_name: fc.oneof(managedKey, ruledKey),
    remap: fc.uniqueArray(record({ value, patterns: some(valuePattern, 2) }), {
      maxLength: 3,
      selector: (entry) => entry.value,
    }),
    otherwise: rarely(value),
  });
  const exclusion = fc.oneof(
    record({ id: fc.constant(".*[37]") }),
    record({ tag: record({ name: ruledKey, value: fc.constantFrom("dev", "prod.*") }) }),
  );
  return record<Mapping>({
    copy_tags: some(
      limited(
        record({ sources: some(namePattern, 3, 1), destination: managedKey, move: fc.boolean() }),
      ),
      4,
    ),
    tags: some(limited(tagRule), 4),
    keys: some(limited(patternAndDestination), 3),
    inherit: some(limited(record({ name: managedKey })), 2),
    defaults: fc.uniqueArray(
      record({ name: managedKey, value: fc.constantFrom("unknown", "unknown", "dev") }),
      { maxLength: 3, selector: (tag) => tag.name },
    ),
    sanity: some(limited(sanityRule), 4),
    remove: some(limited(record({ pattern: namePattern })), 2),
    exclude: some(limited(exclusion), 1),
    examples: fc.constant([]),
  });
}

export const tagSets: fc.Arbitrary<Map<string, string>> = some(
  fc.tuple(fc.constantFrom(...MANAGED, ...SPELLINGS, ...BYSTANDERS), valueOrEmpty),
  8,
).map((pairs) => new Map(pairs));

const inherited: fc.Arbitrary<Inherited[]> = fc.uniqueArray(
  fc.oneof(
    record({ key: managedKey, value, parent: fc.constant("parent-1") }),
    record({ key: managedKey, problem: fc.constant("its parent could not be read") }),
  ),
  { maxLength: 3, selector: (offer) => offer.key },
);

export function subjects(kindNames: readonly string[]): fc.Arbitrary<Subject> {
  return fc.record({
    kind: fc.constantFrom(...kindNames),
    id: fc.nat(9).map((number) => `resource-${String(number)}`),
    keyElements: some(value, 2),
    tags: tagSets,
    inherited,
  });
}

export const ACCOUNTS = ["111122223333", "444455556666"];
export const REGIONS = ["us-east-1", "eu-west-1"];

const lookupRule: fc.Arbitrary<LookupRule> = fc
  .tuple(
    fc.uniqueArray(
      fc.oneof(
        { weight: 4, arbitrary: ruledKey.map((key) => `tag:${key}`) },
        { weight: 1, arbitrary: fc.constantFrom("account", "region", "id") },
      ),
      { minLength: 1, maxLength: 2 },
    ),
    fc.uniqueArray(managedKey, { minLength: 1, maxLength: 2 }),
    fc.boolean(),
    fc.array(valueOrEmpty, { minLength: 11, maxLength: 11 }),
  )
  .map(([facts, names, overwrite, cells]) => {
    const ids = [0, 1, 2, 3, 4].map((number) => `resource-${String(number)}`);
    const domains: Record<string, string[]> = { account: ACCOUNTS, region: REGIONS, id: ids };
    const keys = facts.reduce<string[][]>(
      (rows, fact) => rows.flatMap((row) => (domains[fact] ?? VALUES).map((it) => [...row, it])),
      [[]],
    );
    const by = facts.map((fact, at) => ({ column: `by ${String(at)}`, fact }));
    const fill = names.map((name) => ({ name, column: name }));
    const rows = keys.map((key, line) => [
      ...by.map(({ column }, at) => ({ column, value: key[at]! })),
      ...fill.map(({ column }, at) => ({ column, value: cells[(line + 3 * at) % cells.length]! })),
    ]);
    return { rows, by, fill, overwrite };
  });

/** A table overwrites only if it goes by no tag that it or an earlier one overwrites. */
function withoutCircles(rules: readonly LookupRule[]): LookupRule[] {
  const taken = new Set<string>();
  return rules.map((rule) => {
    const names = rule.fill.map(({ name }) => name);
    const read = tagsReadBy(rule).map((key) => key.toLowerCase());
    if (read.some((key) => taken.has(key) || names.includes(key))) {
      return { ...rule, overwrite: false };
    }
    if (rule.overwrite) for (const name of names) taken.add(name);
    return rule;
  });
}

/** As `mappings`, with `lookup`, `creator`, `protect`, `accounts`, `regions` and `insist`. */
export function mappingsWithSources(kindNames: readonly string[]): fc.Arbitrary<Mapping> {
  const place = record({
    accounts: rarely(fc.subarray(ACCOUNTS, { minLength: 1 })),
    regions: rarely(fc.subarray(REGIONS, { minLength: 1 })),
  });
  const sources = record({
    creator: fc.option(record({ tag: managedKey, insist: rarely(fc.boolean()) }), {
      nil: undefined,
    }),
    lookup: some(lookupRule, 3, 1).map(withoutCircles),
    protect: rarely(some(namePattern, 1, 1)),
  });
  return fc
    .tuple(mappings(kindNames), sources, fc.array(place, { minLength: 7, maxLength: 7 }))
    .map(([plain, more, places]) => {
      let turn = 0;
      const mapping = { ...plain, ...more };
      const sections = ["copy_tags", "tags", "keys", "lookup", "sanity", "remove", "exclude"];
      const placed = sections.map((name) => [
        name,
        mapping[name].map((rule) => ({ ...rule, ...places[turn++ % places.length] })),
      ]);
      return { ...mapping, ...Object.fromEntries(placed) };
    });
}

/** As `mappingsWithSources`, with `assign`, `placeholders`, and `overwrite` on `inherit`. */
export function mappingsWithOverwrites(kindNames: readonly string[]): fc.Arbitrary<Mapping> {
  const overwrite = rarely(fc.constant(true));
  const more = record({
    inherit: some(record({ name: managedKey, overwrite }), 2, 1),
    assign: rarely(
      some(
        record({ destination: some(record({ name: managedKey, value }), 1, 1), overwrite }),
        2,
        1,
      ),
    ),
    placeholders: rarely(fc.subarray(["n/a", "unknown", "web-.*"], { minLength: 1 })),
  });
  return fc
    .tuple(mappingsWithSources(kindNames), more)
    .map(([base, rest]) => ({ ...base, ...rest }));
}

/** Tag policies that spell the generated keys and values in their own way. */
export const policies: fc.Arbitrary<OrganizationPolicy> = fc
  .uniqueArray(
    record({
      key: fc.constantFrom("Env", "env", "Team", "Owner", "environment", "SERVICE"),
      values: fc.option(fc.subarray(["PRD", "dev", "Web", "Prod*", "Un known", "N/A"]), {
        nil: undefined,
      }),
      enforcedFor: fc.subarray(["ec2:instance", "s3:*"]),
      requiredFor: fc.subarray(["ec2:instance"]),
    }),
    { maxLength: 3, selector: ({ key }) => key.toLowerCase() },
  )
  .map((tags) => ({ tags }));

const creator: fc.Arbitrary<Creator> = fc.oneof(
  record({ name: value }),
  fc.constant({ unknown: "it is too old" }),
  fc.constant({ problem: "the look-up was denied" }),
);

export function placedSubjects(kindNames: readonly string[]): fc.Arbitrary<Subject> {
  const place = record({
    account: fc.constantFrom(...ACCOUNTS),
    region: fc.constantFrom(...REGIONS),
    creator,
  });
  return fc.tuple(subjects(kindNames), place).map(([subject, more]) => ({ ...subject, ...more }));
}
