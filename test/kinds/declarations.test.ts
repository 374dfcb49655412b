import { NormalizedSchema } from "@smithy/core/schema";
import { KIND_NAMES, KINDS, kindNamed } from "../../src/kinds";
import { KEY } from "../../src/kinds/machinery/request";
import {
  callsOf,
  operationOf,
  sdkOf,
  specOf,
  type Request,
} from "../support/fake-aws/derived/declarations";
import { WITHOUT_SCHEMAS } from "../support/unchecked";

type Schema = NormalizedSchema;

const element = (schema: Schema) => (schema.isListSchema() ? schema.getValueSchema() : schema);
const membersOf = (schema: Schema) =>
  new Map(schema.isStructSchema() ? schema.structIterator() : []);
const inputOf = (request: Request) => NormalizedSchema.of(operationOf(request)![4]);
const outputOf = (request: Request) => NormalizedSchema.of(operationOf(request)![5]);

function at(schema: Schema | undefined, path: string): Schema | undefined {
  if (path === ".") return schema;
  return path
    .split(".")
    .reduce((holder, name) => holder && membersOf(element(holder)).get(name), schema);
}

/** Members of a sample that the schema lacks or has in another shape, and required ones that it lacks. */
function misfits(sample: any, schema: Schema, where: string): string[] {
  if (Array.isArray(sample)) {
    if (!schema.isListSchema()) return [`${where} is no list`];
    return sample.flatMap((each) => misfits(each, schema.getValueSchema(), where));
  }
  if (typeof sample !== "object") {
    const is = { string: "isStringSchema", number: "isNumericSchema", boolean: "isBooleanSchema" };
    return schema[is[typeof sample]]() ? [] : [`${where} is no ${typeof sample}`];
  }
  if (KEY in sample) return schema.isMapSchema() ? [] : [`${where} is no map`];
  const members = membersOf(schema);
  const required = [...members.keys()].slice(0, (schema.getSchema() as any[])[6] ?? 0);
  return [
    ...required.filter((name) => !(name in sample)).map((name) => `${where} needs ${name}`),
    ...Object.entries(sample).flatMap(([name, value]) =>
      members.has(name)
        ? misfits(value, members.get(name)!, `${where}.${name}`)
        : `${where} has no ${name}`,
    ),
  ];
}

const TOKEN = /^(next|page|continuation|pagination)?(token|marker)$|^position$|^ExclusiveStart/i;

function problemsOf(request: Request): string[] {
  const { call, token, path = [] } = request;
  const [member, next = member, more] = [token ?? []].flat();
  const paths = [path, next ?? [], more ?? []].flat();
  const offered = [...membersOf(inputOf(request)).keys()].find((name) => TOKEN.test(name));
  const isRead = request.path !== undefined;
  return [
    ...misfits(request.input, inputOf(request), call),
    ...paths.filter((it) => !at(outputOf(request), it)).map((it) => `${call} gives no ${it}`),
    ...(member && !at(inputOf(request), member) ? [`${call} takes no ${member}`] : []),
    ...(isRead && offered && !member ? [`${call} pages by ${offered}`] : []),
    ...(isRead === request.service.writes!.includes(call)
      ? [`${call} is taken for the opposite`]
      : []),
  ];
}

/** The paths that a kind reads in a listed item, and that no call's item has. */
function unknownPaths(kind: string): string[] {
  const spec = specOf(kind);
  const items = [
    ...spec.list.requests,
    ...(spec.list.describe ? [spec.list.describe] : []),
  ].flatMap((request) =>
    [request.path!].flat().map((path) => element(at(outputOf(request), path)!)),
  );
  const { id, listedArn, tags, owner, managedBy, createdAt, billedAs, skip = {} } = spec;
  const sources = Object.values({ ...spec.keyElements, ...spec.parents, ...spec.optInParents });
  return [
    id,
    listedArn,
    tags,
    owner,
    managedBy,
    createdAt,
    billedAs,
    ...Object.keys(skip),
    ...sources,
  ]
    .filter((it) => typeof it === "string" && !it.startsWith("{"))
    .filter((path) => !items.some((item) => at(item, path as string))) as string[];
}

/** Their listings are completed by a function, with a call of its own. */
const REFINED = { elasticsearch: ["ARN", "DomainId"] };

test.each(KIND_NAMES)("%s is declared as the SDK's schemas have it", (name) => {
  const { service, parentKinds = [], optInParentKinds = [] } = kindNamed(name);
  const calls = callsOf(name);

  expect(calls.filter((it) => !(`${it.call}Command` in sdkOf(it.service)))).toEqual([]);
  expect(KIND_NAMES).toEqual(expect.arrayContaining([...parentKinds, ...optInParentKinds]));
  expect(calls.every(operationOf)).toBe(!WITHOUT_SCHEMAS.includes(service.names[0]));
  if (!calls.every(operationOf)) return;
  expect(calls.flatMap(problemsOf)).toEqual([]);
  expect(unknownPaths(name)).toEqual(REFINED[name] ?? []);
});

/** The member as CloudTrail names it: with a small first letter, or for EC2 as its XML does. */
function inRecord(schema: Schema | undefined, step: string, byXmlName: boolean) {
  // EC2's records wrap each list in an object.
  if (step === "items[]") return byXmlName && schema?.isListSchema() ? element(schema) : undefined;
  const [, member] =
    [...(schema ? membersOf(schema) : [])].find(([name, it]) => {
      const spelt = (byXmlName && it.getMemberTraits().xmlName) || name;
      return spelt[0].toLowerCase() + spelt.slice(1) === step.replace("[]", "");
    }) ?? [];
  if (!step.endsWith("[]")) return member;
  return member?.isListSchema() ? element(member) : undefined;
}

/** Whether the event is a call of the service, and its path leads to a name, an id, an ARN or a URL. */
function namesResource(
  service: Request["service"],
  { name, path }: { name: string; path: string },
) {
  // CloudTrail adds the API's version to Lambda's calls, and wraps the replies of EC2's newer ones.
  const operation = operationOf({ service, call: name.replace(/\d{8}$/, "") });
  const [root, ...steps] = path.replace(`.${name}Response.`, ".").split(".");
  const part = { requestParameters: 4, responseElements: 5 }[root];
  if (!operation || !part) return false;
  const found = steps.reduce(
    (schema, step) => inRecord(schema, step, service.iamPrefix === "ec2"),
    NormalizedSchema.of(operation[part]),
  );
  return Boolean(found?.isStringSchema()) && /(name|id|identifier|arn|url)$/i.test(path);
}

/** Events that the client's schemas cannot vouch for. */
const UNCHECKED_EVENTS: Record<string, string[]> = {
  // The same domains, made through OpenSearch's API.
  elasticsearch: ["CreateDomain requestParameters.domainName"],
  // S3's records have names of their own.
  "s3-buckets": ["CreateBucket requestParameters.bucketName"],
};

test.each(KINDS.filter(({ createEvents = [] }) => createEvents.length > 0).map(({ name }) => name))(
  "%s's create events name it where the SDK's schemas do",
  (kind) => {
    const { service, createEvents } = kindNamed(kind);
    const wrong = createEvents!.filter((event) => !namesResource(service, event));

    expect(wrong.map(({ name, path }) => `${name} ${path}`)).toEqual(UNCHECKED_EVENTS[kind] ?? []);
  },
);

test.each([
  ["CreateTable", "requestParameters.TableName"],
  ["CreateTable", "responseElements.tableName"],
  ["CreateTable", "requestParameters.billingMode"],
  ["CreateTables", "requestParameters.tableName"],
])("the event %s with %s would be noticed", (name, path) => {
  expect(namesResource(kindNamed("dynamodb-tables").service, { name, path })).toBe(false);
});

test("a wrong name, shape or token would be noticed", () => {
  const [list, , tag] = callsOf("dynamodb-tables");

  expect(
    problemsOf({ ...list, input: { Limit: "1", Max: 1 }, path: "Tables", token: undefined }),
  ).toEqual([
    "ListTables.Limit is no string",
    "ListTables has no Max",
    "ListTables gives no Tables",
    "ListTables pages by ExclusiveStartTableName",
  ]);
  expect(problemsOf({ ...tag, input: { Tags: { [KEY]: "" } } })).toEqual([
    "TagResource needs ResourceArn",
    "TagResource.Tags is no map",
  ]);
});

test("every rate, IAM name and endpoint ID is one that the SDK has", () => {
  const services = new Set(
    KINDS.flatMap(({ name }) => callsOf(name).map(({ service }) => service)),
  );

  const unknown = [...services].flatMap((service) => {
    const sdk = sdkOf(service);
    const { serviceId } = new sdk[service.client]({ region: "us-east-1" }).config;
    const calls = Object.keys({ ...service.rates, ...service.iamActions });
    const endpointId = serviceId.toUpperCase().replaceAll(/\W/g, "_");
    return [
      ...calls.filter((name) => !(`${name}Command` in sdk)),
      ...(endpointId === service.endpointId ? [] : [`${service.endpointId} is ${endpointId}`]),
    ];
  });

  expect(unknown).toEqual([]);
});
