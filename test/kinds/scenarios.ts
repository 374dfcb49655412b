type Tags = Record<string, string>;

export const MAPPING = {
  copy_tags: [
    { sources: "Environment", destination: "env", move: true },
    { sources: "constructor", destination: "__proto__" },
    { sources: "__proto__", destination: "10" },
    { sources: "note", destination: "copy of: note" },
  ],
  sanity: [{ tag_name: "env", remap: { prd: "prod.*" } }],
  remove: ["tmp-.*"],
  defaults: { env: "unknown" },
};

const numbered = (prefix: string, count: number): Tags =>
  Object.fromEntries(Array.from({ length: count }, (_, index) => [`${prefix}${index}`, "x"]));

const env = "prd";
const NOTE = "007 Équipe 東京 a+b=c/d@e";

export interface Scenario {
  /** Also the name of its resource. */
  name: string;
  before: Tags;
  after: Tags;
  /** Kinds that cannot hold the tags of `before`. */
  except?: string[];
}

export const SCENARIOS: Scenario[] = [
  { name: "never-tagged", before: {}, after: { env: "unknown" } },
  { name: "compliant", before: { env, other: "kept" }, after: { env, other: "kept" } },
  { name: "respelt", before: { env: "Production", other: "kept" }, after: { env, other: "kept" } },
  {
    name: "renamed",
    before: { Environment: "prod", other: "kept" },
    after: { env, other: "kept" },
  },
  {
    name: "empty-values",
    before: { env: "", other: "" },
    after: { env: "unknown", other: "" },
    except: ["elasticbeanstalk-environments"],
  },
  // moto gives a classic load balancer only ten tags.
  {
    name: "many-removed",
    except: ["classic-load-balancers"],
    before: { env, ...numbered("tmp-", 12) },
    after: { env },
  },
  {
    name: "free-text",
    except: ["cloudfront-distributions"],
    before: { env, note: NOTE },
    after: { env, note: NOTE, "copy of: note": NOTE },
  },
  {
    name: "proto-written",
    before: { env, constructor: "a" },
    after: { env, constructor: "a", ["__proto__"]: "a", 10: "a" },
  },
  {
    name: "proto-read",
    before: { env, ["__proto__"]: "b" },
    after: { env, ["__proto__"]: "b", 10: "b" },
  },
];
