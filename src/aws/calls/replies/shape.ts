import type { NormalizedSchema } from "@smithy/core/schema";

/** What a member of a structure is called in a reply. */
export type WireName = (member: NormalizedSchema, name: string) => string;

/** The facts of a schema that a reader needs, worked out once. The SDK asks anew for each value. */
export class Shape {
  /** `other` is what only the SDK reads, such as a map. */
  readonly type: "text" | "number" | "flag" | "time" | "structure" | "list" | "other";
  /** In XML, a list whose items have no element around them. */
  readonly isFlat: boolean;
  private knownMembers?: Map<string, Shape>;
  private knownItem?: Shape;

  constructor(
    readonly schema: NormalizedSchema,
    private readonly wireName: WireName,
    /** Its name as a member of the output. */
    readonly name = "",
  ) {
    this.type = typeOf(schema);
    this.isFlat = this.type === "list" && Boolean(schema.getMergedTraits().xmlFlattened);
  }

  /** A structure's members, by their names in a reply. On demand, as a schema may contain itself. */
  get members(): ReadonlyMap<string, Shape> {
    return (this.knownMembers ??= new Map(
      Array.from(this.schema.structIterator(), ([name, member]) => [
        this.wireName(member, name),
        new Shape(member, this.wireName, name),
      ]),
    ));
  }

  /** A list's items, under the name of their XML elements. */
  get item(): Shape {
    if (this.knownItem) return this.knownItem;
    const schema = this.schema.getValueSchema();
    const name = schema.getMergedTraits().xmlName ?? "member";
    return (this.knownItem = new Shape(schema, this.wireName, name));
  }
}

function typeOf(schema: NormalizedSchema): Shape["type"] {
  if (schema.isStringSchema()) return schema.getMergedTraits().mediaType ? "other" : "text";
  if (schema.isListSchema()) return "list";
  if (schema.isStructSchema()) return schema.isUnionSchema() ? "other" : "structure";
  if (schema.isNumericSchema()) return "number";
  if (schema.isBooleanSchema()) return "flag";
  return schema.isTimestampSchema() ? "time" : "other";
}
