import { NormalizedSchema } from "@smithy/core/schema";
import type { Service as Declared } from "../../../../src/aws/calls/service";
import { awsJson } from "../protocols/json";
import { ec2Query, query } from "../protocols/query";
import { restJson, restXml } from "../protocols/rest";
import { many, type Protocol, type Request } from "../service";
import type { Input } from "../types";
import { operationOf, sdkOf } from "./declarations";

type Schema = NormalizedSchema;

interface Format {
  readonly protocol: Protocol;
  readonly xml?: boolean;
  readonly nameOf: (member: string, traits: any) => string;
  /** Where a request spells members in another way than a reply. */
  readonly requestNameOf?: (member: string, traits: any) => string;
}

const xmlName = (member: string, traits: any) => traits.xmlName ?? member;
const capitalized = (name: string) => name[0].toUpperCase() + name.slice(1);

const FORMATS: Record<string, Format> = {
  awsJson1_0: { protocol: awsJson("1.0"), nameOf: (member) => member },
  awsJson1_1: { protocol: awsJson("1.1"), nameOf: (member) => member },
  restJson1: { protocol: restJson, nameOf: (member, traits) => traits.jsonName ?? member },
  restXml: { protocol: restXml, xml: true, nameOf: xmlName },
  awsQuery: { protocol: query, xml: true, nameOf: xmlName },
  ec2Query: {
    protocol: ec2Query,
    xml: true,
    nameOf: xmlName,
    requestNameOf: (member, traits) => traits.ec2QueryName ?? capitalized(xmlName(member, traits)),
  },
};

/** From AWS's API references, for the REST clients that are too old to have schemas. */
const ROUTES: Record<string, Record<string, string>> = {
  mwaa: { ListEnvironments: "GET /environments", ...tagRoutes("/tags/{ResourceArn}") },
  synthetics: { DescribeCanaries: "POST /canaries", ...tagRoutes("/tags/{ResourceArn}") },
  osis: {
    ListPipelines: "GET /2022-01-01/osis/listPipelines",
    ListTagsForResource: "GET /2022-01-01/osis/listTagsForResource",
    TagResource: "POST /2022-01-01/osis/tagResource",
    UntagResource: "POST /2022-01-01/osis/untagResource",
  },
};

function tagRoutes(path: string) {
  return {
    ListTagsForResource: `GET ${path}`,
    TagResource: `POST ${path}`,
    UntagResource: `DELETE ${path}`,
  };
}

export function routeOf(service: Declared, call: string): { route?: string; status?: number } {
  const operation = operationOf({ service, call });
  if (!operation) return { route: ROUTES[service.names[0]]?.[call] };
  const [method, uri, status] = operation[3]?.http ?? [];
  return method ? { route: `${method} ${uri.replace(/(?<=.)\/$/, "")}`, status } : {};
}

/** A service's wire protocol, between requests and members as the SDK names them. */
export function codecOf(service: Declared): Protocol {
  const { config } = new (sdkOf(service)[service.client])({ region: "us-east-1" });
  const guessed = service.names[0] in ROUTES ? "restJson1" : "awsJson1_1";
  const format = FORMATS[config.protocol?.getShapeId().split("#")[1] ?? guessed];
  const { protocol } = format;
  const schemaOf = (call: string, part: 4 | 5) => {
    const operation = operationOf({ service, call });
    return operation && NormalizedSchema.of(operation[part]);
  };
  return {
    ...protocol,
    decode(request, actions) {
      const { action, input } = protocol.decode(request, actions);
      const schema = schemaOf(action, 4);
      return {
        action,
        input: schema ? fromWire(format, schema, input, request) : bothCases(input),
      };
    },
    encode(action, output, requestId) {
      const schema = output === undefined ? undefined : schemaOf(action, 5);
      if (!schema) return protocol.encode(action, output, requestId);
      const members = toWire(format, schema, output);
      const root = xmlName(schema.getName()!, schema.getMergedTraits());
      return protocol.encode(
        action,
        protocol === restXml ? { [root]: members } : members,
        requestId,
      );
    },
  };
}

/** Without a schema: these services' query parameters differ from their members in one letter's case. */
function bothCases(input: Input): Input {
  const renamed = Object.entries(input).map(([name, value]) => [capitalized(name), value]);
  return { ...Object.fromEntries(renamed), ...input };
}

function fromWire(format: Format, schema: Schema, value: any, request?: Request): any {
  if (schema.isListSchema()) {
    const isWrapped = format.protocol === restXml && value?.constructor === Object;
    const items = many(isWrapped ? Object.values(value)[0] : value);
    return items.map((item) => fromWire(format, schema.getValueSchema(), item));
  }
  if (!schema.isStructSchema()) return schema.isNumericSchema() ? Number(value) : value;
  const members: Input = {};
  for (const [name, member] of schema.structIterator()) {
    const traits = member.getMergedTraits();
    const bodyName = (format.requestNameOf ?? format.nameOf)(name, traits);
    const given = traits.httpHeader
      ? request?.headers[traits.httpHeader.toLowerCase()]
      : value[traits.httpLabel ? name : (traits.httpQuery ?? bodyName)];
    if (given !== undefined) members[name] = fromWire(format, member, given);
  }
  return members;
}

/** Members that the schema lacks are left out, and a lone value becomes a list where it has one. */
function toWire(format: Format, schema: Schema, value: any): any {
  if (schema.isListSchema()) {
    const item = schema.getValueSchema();
    const items = many(value).map((each) => toWire(format, item, each));
    if (!format.xml || schema.getMergedTraits().xmlFlattened) return items;
    return { [xmlName("member", item.getMergedTraits())]: items };
  }
  if (schema.isTimestampSchema()) {
    const DATE_TIME = 5;
    const time = new Date(value);
    return format.xml || schema.getSchema() === DATE_TIME
      ? time.toISOString()
      : time.getTime() / 1000;
  }
  if (!schema.isStructSchema()) return value;
  const members: Input = {};
  for (const [name, member] of schema.structIterator()) {
    if (value[name] === undefined) continue;
    members[format.nameOf(name, member.getMergedTraits())] = toWire(format, member, value[name]);
  }
  return members;
}
