import type { Shape } from "./shape";

/** The SDK's reading of a parsed value. */
type ReadOther = (shape: Shape, value: unknown) => unknown;

/** Turns parsed JSON into an output. Text, lists and structures, which are most of it, are read here. */
export function readParsedJson(value: unknown, shape: Shape, readOther: ReadOther): unknown {
  if (shape.type === "text") return value;
  if (Array.isArray(value)) {
    if (shape.type !== "list") return readOther(shape, value);
    const { item } = shape;
    return value.map((each) => readParsedJson(each, item, readOther));
  }
  if (shape.type !== "structure" || !isPlainObject(value)) return readOther(shape, value);
  const { members } = shape;
  const output: Record<string, unknown> = {};
  for (const key in value) {
    const member = members.get(key);
    if (member && value[key] !== null)
      output[member.name] = readParsedJson(value[key], member, readOther);
  }
  return output;
}

/** The SDK keeps the unknown members of an object that names its type. */
function isPlainObject(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !("__type" in value);
}
