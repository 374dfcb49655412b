import { compileRules } from "../src/rules";
import type { Subject } from "../src/rules/types";
import { mappingOf } from "../test/support/mappings";

const upTo = <T>(length: number, make: (n: number) => T) =>
  Array.from({ length }, (_, n) => make(n));
const TAGS = upTo(10, (n) => `tag${n}`);

/** 20 `copy_tags`, 50 `tags`, 120 `keys` and 10 `sanity` rules, over ten tags. */
const MAPPING = {
  copy_tags: upTo(20, (n) => ({
    sources: [`old${n}`, `legacy${n}_.*`],
    destination: TAGS[n % 10],
  })),
  tags: upTo(50, (n) => ({
    source: { name: "Name", value: `.*-group${n}-.*` },
    destination: [{ name: TAGS[n % 10], value: `value${n % 5}` }],
  })),
  keys: upTo(120, (n) => ({
    pattern: `.*(app|svc)${n}-.*`,
    destination: [{ name: TAGS[n % 10], value: `value${n % 5}` }],
  })),
  sanity: TAGS.map((tag_name) => ({
    tag_name,
    remap: Object.fromEntries(upTo(5, (n) => [`value${n}`, [`val(ue)?[-_ ]?${n}`, `v${n}.*`]])),
  })),
  defaults: { tag0: "unknown", tag1: "unknown", tag2: "unknown" },
};

/** No two share a name, so a cache of matches helps only where it would in a real account. */
function subjectAt(n: number): Subject {
  const id = `prod-svc${n % 150}-worker-${n}`;
  const tags = new Map([
    ["Name", `web-group${n % 70}-${n}`],
    [`old${n % 25}`, `Val_${n % 6}`],
    [TAGS[n % 10]!, `value${n % 5}`],
    ["owner", `person${n % 500}`],
  ]);
  return { kind: "s3-buckets", id, keyElements: [id], tags };
}

/** From a cold start: compiling the rules counts. */
export function resourcesPerSecond(count: number): number {
  const mapping = mappingOf(MAPPING);
  const subjects = upTo(count, subjectAt);
  const started = performance.now();
  const rules = compileRules(mapping);
  const changed = subjects.filter((subject) => rules.evaluate(subject).changes.length > 0);
  const seconds = (performance.now() - started) / 1000;
  if (changed.length < count) throw new Error("The rules left resources without their defaults");
  return count / seconds;
}
