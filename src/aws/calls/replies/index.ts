import type * as Protocols from "@aws-sdk/core/protocols";
import { NormalizedSchema } from "@smithy/core/schema";
import type { DocumentType } from "@smithy/types";
import { readParsedJson } from "./json";
import { Shape, type WireName } from "./shape";
import { readPlainXml } from "./xml";

/** The way from a client to what reads the bodies of its replies. The SDK does not promise it. */
interface Internals {
  readonly config?: { protocol?: { deserializer?: { codecDeserializer?: unknown } } };
}

const xmlName: WireName = (member, name) => member.getMemberTraits().xmlName ?? name;
const jsonName: WireName = (member, name) => member.getMergedTraits().jsonName ?? name;
const ownName: WireName = (_member, name) => name;

/**
 * Has a client read the bodies of successful replies faster, with the same result.
 * The SDK still reads errors, headers and whatever is unusual, and all of a client that is built
 * otherwise than expected here.
 */
export function speedUpReplies(client: object): void {
  const outer = (client as Internals).config?.protocol?.deserializer;
  const reader = outer?.codecDeserializer ?? outer;
  // Not imported, as only a client needs it. A later SDK may lack either class.
  const { XmlShapeDeserializer: Xml, JsonShapeDeserializer2: Json } =
    // eslint-disable-next-line @typescript-eslint/no-require-imports -- See above.
    require("@aws-sdk/core/protocols") as Partial<typeof Protocols>;
  if (Xml && reader instanceof Xml) speedUpXml(reader);
  if (Json && reader instanceof Json) speedUpJson(reader);
}

function speedUpXml(reader: Protocols.XmlShapeDeserializer): void {
  const readBySdk = reader.read.bind(reader);
  reader.read = (schema, body, wrapper): unknown => {
    const shape = shapeOf(schema, xmlName);
    const output = shape && readPlainXml(bufferOf(body), shape, wrapper);
    return output ?? readBySdk(schema, body, wrapper);
  };
}

function speedUpJson(reader: Protocols.JsonShapeDeserializer2): void {
  const readBySdk = reader.read.bind(reader);
  const readOther = ({ schema }: Shape, value: unknown): unknown =>
    reader.readObject(schema, value as DocumentType);
  reader.read = async (schema, body): Promise<unknown> => {
    const shape = shapeOf(schema, reader.settings.jsonName ? jsonName : ownName);
    if (!shape || !(body instanceof Uint8Array) || body.length === 0)
      return readBySdk(schema, body);
    return readParsedJson(JSON.parse(bufferOf(body).toString()), shape, readOther);
  };
}

const shapes = new WeakMap<NormalizedSchema, Shape>();

/** Of an output. An error is read without a schema, and has none. */
function shapeOf(
  given: Parameters<typeof NormalizedSchema.of>[0],
  wireName: WireName,
): Shape | undefined {
  const schema = NormalizedSchema.of(given);
  const shape = shapes.get(schema) ?? new Shape(schema, wireName);
  shapes.set(schema, shape);
  return shape.type === "structure" ? shape : undefined;
}

function bufferOf(body: Uint8Array | string): Buffer {
  if (typeof body === "string") return Buffer.from(body);
  return Buffer.from(body.buffer, body.byteOffset, body.byteLength);
}
