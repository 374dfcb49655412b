import { unknownValue } from "@pulumi/pulumi/runtime";
import { z } from "zod";
import { parseDuration } from "../../src/duration";
import { TagPolicyError } from "../../src/errors";
import { KIND_NAMES, selectKinds } from "../../src/kinds";
import { parseMapping } from "../../src/mapping";
import type { Mapping } from "../../src/mapping/types";
import { parseCap } from "../../src/plan/cap";
import { resolveCosts } from "../../src/sources/costs/location";
import { withRelativeFiles } from "./mapping-files";
import { FACTS_KEY, type ProgramFacts } from "./program-facts";
import { accountIds, fields, roleFields, text, validate } from "./validate";

const LIST_OR_ALL = 'must be a list of at least one name, or "all"';
const listOrAll = z.union([z.literal("all"), z.array(text).min(1, LIST_OR_ALL)], LIST_OR_ALL);

const OPTIONS = fields({
  mapping: z.unknown(),
  kinds: listOrAll,
  regions: listOrAll,
  mode: z.enum(["enforce", "audit"]),
  maxResources: z.union([z.number(), z.string()], 'must be a count, or a share such as "10%"'),
  strict: z.boolean(),
  timeout: z.string('must be a duration such as "90s" or "1h30m"'),
  retry: fields({ maxAttempts: z.int().min(1), maxBackoff: text, codes: z.array(text) }).partial(),
  trustIndex: z.boolean(),
  journal: text,
  costs: text,
  aws: fields({
    profile: text,
    assumeRoles: z.array(fields(roleFields)),
    allowedAccountIds: accountIds.min(1, "must name an account; leave it out to allow any"),
  }).partial(),
  logLevel: z.enum(["debug", "info", "warn", "error"]),
}).partial();

export type Inputs = Omit<z.infer<typeof OPTIONS>, "mapping"> & { readonly mapping: Mapping };

export const INPUT_NAMES = Object.keys(OPTIONS.shape);

/** Inputs that only `check` sets. `ignoreChanges` can hand the stored ones back to it. */
const DERIVED = /^(__.*|accountId|mappingFiles|plan)$/;

export function holdsUnknown(value: unknown): boolean {
  if (typeof value !== "object" || value === null) return value === unknownValue;
  return Object.values(value).some(holdsUnknown);
}

/** Refuses what only the program could notice. It runs first, so that no error quotes a secret. */
export function factsIn(news: Readonly<Record<string, unknown>>): ProgramFacts {
  const facts = news[FACTS_KEY] as ProgramFacts | undefined;
  if (facts === undefined) {
    throw new TagPolicyError(
      "invalid-input",
      'TagPolicy cannot plan with all its inputs held back, as by ignoreChanges: ["*"]. To stop ' +
        'its writes, set mode: "audit" instead.',
    );
  }
  if (facts.secretMapping) {
    throw new TagPolicyError(
      "invalid-mapping",
      "The mapping holds a secret, and tags are not secret: anyone who can list a resource reads " +
        "them. Take the value out, or pass it through pulumi.unsecret() if it is public.",
    );
  }
  if (facts.explicitProvider && news.aws === undefined) {
    throw new TagPolicyError(
      "wrong-account",
      "TagPolicy was given an explicit aws.Provider, as an option or through its parent. It cannot " +
        "use one, and would act on the stack's default account. Name the account with the aws " +
        "input, as in aws: { assumeRoles: [{ roleArn }] } or aws: { profile }, and set regions. " +
        "If the stack's own account is meant, pass aws: {}.",
    );
  }
  return facts;
}

/** Validates every input, so that a mistake costs no AWS call. */
export function parseInputs(
  news: Readonly<Record<string, unknown>>,
  onWarning: (message: string) => void,
): Inputs {
  const given = Object.entries(news).filter(([key, value]) => !DERIVED.test(key) && value !== null);
  const { mapping, ...options } = validate(OPTIONS, Object.fromEntries(given));
  if (typeof mapping !== "object") {
    throw new TagPolicyError(
      "invalid-mapping",
      'mapping must be an object. To read it from a file, pass readMapping("config.json").',
    );
  }
  selectKinds(options.kinds);
  parseCap(options.maxResources);
  if (options.timeout !== undefined) parseDuration(options.timeout, "timeout");
  if (options.costs !== undefined) resolveCosts(options.costs);
  const parsed = withRelativeFiles(parseMapping(mapping, { kinds: KIND_NAMES, onWarning }));
  // Examples never affect a plan, so they need neither room in state nor an update when edited.
  return { ...options, mapping: { ...parsed, examples: [] } };
}
