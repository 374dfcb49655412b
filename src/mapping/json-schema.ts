import * as z from "zod";
import { shorthands } from "./fields";
import { mappingSchema } from "./schema";

type Json = z.core.JSONSchema.BaseSchema;

/** A file's numbers and booleans are read as the text that was typed. */
const TEXT: Json = { type: ["string", "number", "boolean"] };

/**
 * The schema that editors use: the validator's own, widened by the shorthands that a file may use.
 * It offers field names in snake_case and camelCase, and cannot check patterns.
 */
export function mappingJsonSchema(kinds: readonly string[]): object {
  const schema = z.toJSONSchema(mappingSchema(kinds), {
    io: "input",
    target: "draft-7",
    reused: "inline",
    override: ({ zodSchema, jsonSchema }) => {
      Object.assign(jsonSchema, shorthands.get(zodSchema));
    },
  });
  const definitions: Record<string, Json> = {};
  const root = widen(schema, definitions);
  return {
    $schema: schema.$schema,
    title: "pulumi-tag-policy mapping",
    ...root,
    properties: { $schema: { type: "string" }, ...root.properties },
    definitions,
  };
}

/** `name` is the field that holds the schema. Parts that are used twice go to `definitions`. */
function widen(schema: Json, definitions: Record<string, Json>, name = "mapping"): Json {
  const { description, bare, pairs, ...rest } = schema as Json & {
    bare?: string;
    pairs?: [string, string];
  };
  const described = description === undefined ? {} : { description };
  if (rest.type === "string") return { ...described, ...rest, ...(!rest.anyOf && TEXT) };
  if (rest.type === "object") {
    const object = widenObject(rest, definitions);
    return { ...described, ...(bare === undefined ? object : { anyOf: [TEXT, object] }) };
  }
  if (rest.type !== "array") return schema;

  const item = widen(rest.items as Json, definitions, name);
  const items = define(definitions, name, item);
  const short = pairs
    ? { type: "object", additionalProperties: item.properties?.[pairs[1]] }
    : items;
  const list = { type: "array", items, ...(rest.minItems && { minItems: rest.minItems }) };
  return {
    ...described,
    anyOf: [list, short, ...(rest.minItems ? [] : [{ type: "null" }])],
  } as Json;
}

function widenObject(schema: Json, definitions: Record<string, Json>): Json {
  const properties: Record<string, Json> = {};
  for (const [name, field] of Object.entries(schema.properties ?? {})) {
    properties[name] = properties[camelCase(name)] = widen(field as Json, definitions, name);
  }
  properties.comment = { description: "A note for people. It has no effect." };
  const { required = [], ...rest } = schema;
  const plain = required.filter((name) => name === camelCase(name));
  const allOf = required
    .filter((name) => name !== camelCase(name))
    .map((name) => ({ oneOf: [{ required: [name] }, { required: [camelCase(name)] }] }));
  return {
    ...rest,
    properties,
    ...(plain.length > 0 && { required: plain }),
    ...(allOf.length > 0 && { allOf }),
  };
}

function define(definitions: Record<string, Json>, name: string, schema: Json): Json {
  if (schema.type === TEXT.type) return schema;
  const text = JSON.stringify(schema);
  let key = Object.keys(definitions).find((known) => JSON.stringify(definitions[known]) === text);
  key ??= name in definitions ? `${name}${String(Object.keys(definitions).length)}` : name;
  definitions[key] = schema;
  return { $ref: `#/definitions/${key}` };
}

function camelCase(name: string): string {
  return name.replace(/_(\w)/g, (_, letter: string) => letter.toUpperCase());
}
