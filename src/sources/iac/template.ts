/** What a CloudFormation template declares about its resources' tags. */
import { isCollection, isScalar, parseDocument, visit } from "yaml";
import type { Declaration, DeclaredTag } from "./types";
import { isJson, type Json, objectOrEmpty, type ReadTags, tagsIn, textOf } from "./values";

// These follow AWS's resource schemas, for the types that are kinds.

/** The types whose tags are not in `Tags`. */
const FIELDS: Readonly<Record<string, string>> = {
  "Backup::BackupPlan": "BackupPlanTags",
  "Backup::BackupVault": "BackupVaultTags",
  "Backup::LogicallyAirGappedBackupVault": "BackupVaultTags",
  "Cognito::UserPool": "UserPoolTags",
  "DynamoDB::GlobalTable": "Replicas.Tags",
  "EC2::CapacityReservation": "TagSpecifications.Tags",
  "EC2::ClientVpnEndpoint": "TagSpecifications.Tags",
  "EC2::LaunchTemplate": "TagSpecifications.Tags",
  "EFS::AccessPoint": "AccessPointTags",
  "EFS::FileSystem": "FileSystemTags",
  "Route53::HealthCheck": "HealthCheckTags",
  "Route53::HostedZone": "HostedZoneTags",
};

/** The types whose tags are a map, and not a list. */
const MAPS =
  /^(ApiGatewayV2|Backup|Batch|BedrockAgentCore|Cognito|DAX|Glue|MSK|MWAA|MediaLive|Pipes)::|^(Bedrock::(Agent|KnowledgeBase)|EKS::Nodegroup|SSM::Parameter)$/;

/** The types whose tags are create-only. */
const REPLACED = new Set([
  "AppRunner::Service",
  "Batch::ComputeEnvironment",
  "EC2::KeyPair",
  "MSK::ServerlessCluster",
]);

/** The template's resources by logical id. Undefined if it cannot be parsed. */
export function resourcesInTemplate(body: string): Json | undefined {
  try {
    const { Resources } = objectOrEmpty(/^\s*\{/.test(body) ? fromJson(body) : fromYaml(body));
    return isJson(Resources) ? Resources : undefined;
  } catch {
    // The parser's message quotes the template, which may hold secrets.
    return undefined;
  }
}

function fromJson(body: string): unknown {
  try {
    return JSON.parse(body);
  } catch {
    return fromYaml(body);
  }
}

function fromYaml(body: string): unknown {
  const options = {
    schema: "failsafe",
    merge: true,
    uniqueKeys: false,
    logLevel: "silent",
  } as const;
  const document = parseDocument(body, options);
  if (document.errors.length > 0) return undefined;
  visit(document, (_, node) => {
    if (!(isScalar(node) || isCollection(node)) || !node.tag?.startsWith("!")) return undefined;
    // `!If x` is short for `Fn::If: x`.
    const name = node.tag === "!Ref" ? "Ref" : `Fn::${node.tag.slice(1)}`;
    node.tag = undefined;
    return document.createNode({ [name]: node });
  });
  return document.toJS();
}

/** Without `resource`, the template was not read, and may declare any key. */
export function declarationOf(
  address: string,
  fullType: string,
  resource: unknown,
  shared: readonly DeclaredTag[],
): Declaration {
  const type = fullType.replace(/^AWS::/, "");
  const field = FIELDS[type] ?? "Tags";
  const { Properties, Metadata } = objectOrEmpty(resource);
  const found = valuesAt(Properties, field.split(".")).map(templateTags);
  const isPartial = resource === undefined || isFunction(Properties);
  return {
    address,
    source: textOf(objectOrEmpty(Metadata)["aws:cdk:path"]),
    field,
    ...(!MAPS.test(type) && { form: "list" }),
    own: found.flatMap(({ tags }) => tags),
    shared,
    ...((isPartial || found.some(({ partial }) => partial)) && { partial: true }),
    ...(REPLACED.has(type) && { replaces: true }),
  };
}

function valuesAt(value: unknown, [name, ...rest]: readonly string[]): unknown[] {
  if (name === undefined || isFunction(value)) return [value];
  return [value].flat().flatMap((item) => valuesAt(objectOrEmpty(item)[name], rest));
}

function isFunction(value: unknown): value is Json {
  return isJson(value) && Object.keys(value).some((key) => key === "Ref" || key.startsWith("Fn::"));
}

/** A key in either branch of a condition counts as declared, with a value that is not known. */
function templateTags(value: unknown): ReadTags {
  if (Array.isArray(value)) {
    return merged(value.map((item) => (isFunction(item) ? templateTags(item) : tagsIn([item]))));
  }
  if (!isFunction(value))
    return tagsIn(isJson(value) && "Key" in value && "Value" in value ? [value] : value);
  if (value.Ref === "AWS::NoValue") return tagsIn(null);
  const branches = value["Fn::If"];
  if (!Array.isArray(branches)) return { tags: [], partial: true };
  const { tags, partial } = merged(branches.slice(1).map(templateTags));
  return { tags: tags.map(([key]) => [key]), partial };
}

function merged(all: readonly ReadTags[]): ReadTags {
  return { tags: all.flatMap(({ tags }) => tags), partial: all.some(({ partial }) => partial) };
}
