import { closest } from "fastest-levenshtein";
import { TagPolicyError } from "../errors";
import { compareText } from "../tags";
import apiGateway from "./api-gateway";
import autoScaling from "./auto-scaling";
import beanstalk from "./beanstalk";
import cloudfront from "./cloudfront";
import dynamodb from "./dynamodb";
import ec2 from "./ec2";
import elasticache from "./elasticache";
import elasticsearch from "./elasticsearch";
import kinesis from "./kinesis";
import lambda from "./lambda";
import loadBalancing from "./load-balancing";
import logs from "./logs";
import rds from "./rds";
import redshift from "./redshift";
import route53 from "./route53";
import s3 from "./s3";
import sns from "./sns";
import sqs from "./sqs";
import { indexedKind } from "./machinery/indexed";
import type { Kind } from "./machinery/kind";

// prettier-ignore
const REGISTERED = [
  apiGateway, autoScaling, beanstalk, cloudfront, dynamodb, ec2, elasticache, elasticsearch,
  kinesis, lambda, loadBalancing, logs, rds, redshift, route53, s3, sns, sqs,
].flat().sort(byName);

/** A declared kind, a glob of such kinds, or one that works through the Tagging API alone. */
export type KindName =
  (typeof REGISTERED)[number]["name"] | `${string}*${string}` | `indexed:${string}`;

export const KINDS: readonly Kind[] = REGISTERED;
export const KIND_NAMES: readonly KindName[] = REGISTERED.map(({ name }) => name);

/** awsRetagger's nine. This list never grows: an upgrade must not start tagging more. */
export const DEFAULT_KINDS: readonly KindName[] = [
  "cloudfront-distributions",
  "cloudwatch-groups",
  "ec2-instances",
  "elasticbeanstalk-environments",
  "elasticsearch",
  "rds-clusters",
  "rds-instances",
  "redshift-clusters",
  "s3-buckets",
];

const INDEXED = /^indexed:([a-z0-9][a-z0-9-]*)(?::([A-Za-z0-9][\w-]*))?$/;

/** Indexed kinds join when first named, so that a name always gives the same object. */
const known = new Map(KINDS.map((kind) => [kind.name, kind]));

export function kindNamed(name: string): Kind {
  const kind = known.get(name) ?? newIndexedKind(name);
  known.set(name, kind);
  return kind;
}

/** The kinds that a `kinds` input names: sorted, each once. */
export function selectKinds(input: readonly string[] | "all" | undefined): Kind[] {
  if (input === "all") return kindsMatching("*");
  const names: unknown = input ?? DEFAULT_KINDS;
  if (!isListOfText(names) || names.length === 0) {
    throw new TagPolicyError(
      "invalid-input",
      `kinds must be "all" or a list of at least one kind, such as ["s3-buckets"], not ${JSON.stringify(names)}.`,
    );
  }
  const kinds = names.flatMap((name) => (isGlob(name) ? kindsMatching(name) : kindNamed(name)));
  return [...new Set(kinds)].sort(byName);
}

function isGlob(name: string): boolean {
  return name.includes("*") && !name.startsWith("indexed");
}

/** Tags on IAM's resources can decide access, so only a glob that starts with `iam` reaches them. */
function kindsMatching(glob: string): Kind[] {
  const pattern = /^[a-z0-9*-]+$/.test(glob) && new RegExp(`^${glob.replace(/\*+/g, ".*")}$`);
  const kinds = KINDS.filter(
    ({ name }) =>
      pattern && pattern.test(name) && (glob.startsWith("iam") || !name.startsWith("iam-")),
  );
  if (kinds.length > 0) return kinds;
  throw new TagPolicyError(
    "invalid-input",
    `${JSON.stringify(glob)} matches no kind. Only * is special, as in "ecs-*". \`tag-policy kinds\` lists them all.`,
  );
}

function newIndexedKind(name: string): Kind {
  const [, service, type] = INDEXED.exec(name) ?? [];
  if (service !== undefined) {
    return indexedKind(service, type, KINDS);
  }
  throw new TagPolicyError(
    "invalid-input",
    `Unknown kind ${JSON.stringify(name)}. ${adviceOn(name)}`,
  );
}

function adviceOn(name: string): string {
  if (name === "all") return 'To manage every kind, give "all" by itself, not in a list.';
  const lowerCase = name.toLowerCase();
  if (lowerCase.startsWith("indexed")) {
    return "Write indexed:<service> or indexed:<service>:<type> as they stand in an ARN, such as indexed:sns or indexed:ecs:cluster.";
  }
  const containing = KIND_NAMES.filter((kind) => kind.includes(lowerCase));
  const nearest = closest(lowerCase, containing.length > 0 ? containing : KIND_NAMES);
  return `Did you mean "${nearest}"? \`tag-policy kinds\` lists them all.`;
}

function isListOfText(value: unknown): value is string[] {
  return Array.isArray(value) && value.every((item) => typeof item === "string");
}

function byName(a: Kind, b: Kind): number {
  return compareText(a.name, b.name);
}
