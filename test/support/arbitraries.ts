import fc from "fast-check";
import type { Mapping } from "../../src/mapping/types";
import type { Inherited, Subject } from "../../src/rules/types";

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

/** Valid mappings in canonical form that use every section and option, cycles included. */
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
