import { closest } from "fastest-levenshtein";
import { TagPolicyError } from "../errors";
import { compareText } from "../tags";
import { restApis, v2Apis } from "./api-gateway";
import { autoScalingGroups } from "./auto-scaling";
import { beanstalkEnvironments } from "./beanstalk";
import { cloudfrontDistributions } from "./cloudfront";
import { dynamodbTables } from "./dynamodb";
import {
  ebsSnapshots,
  ebsVolumes,
  ec2Images,
  ec2Instances,
  elasticIps,
  natGateways,
  securityGroups,
} from "./ec2";
import { elasticacheClusters } from "./elasticache";
import { elasticsearchDomains } from "./elasticsearch";
import { kinesisStreams } from "./kinesis";
import { lambdaFunctions } from "./lambda";
import { classicLoadBalancers, loadBalancers, targetGroups } from "./load-balancing";
import { cloudwatchGroups } from "./logs";
import { indexedKind } from "./machinery/indexed";
import type { Kind } from "./machinery/kind";
import { rdsClusters, rdsInstances, rdsParameterGroups, rdsSnapshots } from "./rds";
import { redshiftClusters, redshiftSnapshots } from "./redshift";
import { route53Zones } from "./route53";
import { s3Buckets } from "./s3";
import { sqsQueues } from "./sqs";

/** awsRetagger's nine. This list never grows: an upgrade must not start tagging more. */
const DEFAULTS = [
  cloudfrontDistributions,
  cloudwatchGroups,
  ec2Instances,
  beanstalkEnvironments,
  elasticsearchDomains,
  rdsClusters,
  rdsInstances,
  redshiftClusters,
  s3Buckets,
];

const REGISTERED = [
  ...DEFAULTS,
  autoScalingGroups,
  classicLoadBalancers,
  dynamodbTables,
  ebsSnapshots,
  ebsVolumes,
  ec2Images,
  elasticacheClusters,
  elasticIps,
  kinesisStreams,
  lambdaFunctions,
  loadBalancers,
  natGateways,
  rdsParameterGroups,
  rdsSnapshots,
  redshiftSnapshots,
  restApis,
  route53Zones,
  securityGroups,
  sqsQueues,
  targetGroups,
  v2Apis,
].sort(byName);

/** A kind with an adapter of its own, or one that works through the Tagging API alone. */
export type KindName = (typeof REGISTERED)[number]["name"] | `indexed:${string}`;

export const KINDS: readonly Kind[] = REGISTERED;
export const KIND_NAMES: readonly KindName[] = REGISTERED.map(({ name }) => name);
export const DEFAULT_KINDS: readonly KindName[] = DEFAULTS.map(({ name }) => name);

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
  if (input === "all") return [...KINDS];
  const names: unknown = input ?? DEFAULT_KINDS;
  if (!isListOfText(names) || names.length === 0) {
    throw new TagPolicyError(
      "invalid-input",
      `kinds must be "all" or a list of at least one kind, such as ["s3-buckets"], not ${JSON.stringify(names)}.`,
    );
  }
  return Array.from(new Set(names), kindNamed).sort(byName);
}

function newIndexedKind(name: string): Kind {
  const [, service, type] = INDEXED.exec(name) ?? [];
  if (service !== undefined) {
    return indexedKind(
      service,
      type,
      KINDS.find((kind) => kind.service.iamPrefix === service),
    );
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
