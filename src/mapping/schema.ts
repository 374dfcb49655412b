import * as z from "zod";
import { fieldsFor, type Role, roles, shorthands } from "./fields";
import { type Mapping, type MappingSchema, SECTIONS } from "./sections";
import { indexed, join, unwrap } from "./shape";

/** The validator for one mapping in its canonical spelling. `kindNames` are the known kinds. */
export function mappingSchema(kindNames: readonly string[]): MappingSchema {
  const fields = fieldsFor(kindNames);
  const shape = Object.entries(SECTIONS).map(([name, it]) => [name, it.schema(fields)] as const);
  return z.strictObject(Object.fromEntries(shape)) as unknown as MappingSchema;
}

let anySchema: MappingSchema | undefined;

/** The mapping with each tag name and pattern replaced, in whichever section it stands. */
export function mapFields(
  mapping: Mapping,
  replace: (text: string, role: Role, path: string) => string,
): Mapping {
  function visit(declared: z.core.$ZodType | undefined, value: unknown, path: string): unknown {
    if (declared === undefined || value === undefined) return value;
    const schema = unwrap(declared);
    const role = roles.get(schema)?.role;
    if (role) return replace(value as string, role, path);
    if (schema instanceof z.ZodArray) {
      return (value as unknown[]).map((item, at) => visit(schema.element, item, indexed(path, at)));
    }
    if (!(schema instanceof z.ZodObject)) return value;
    const shape: Partial<z.core.$ZodShape> = schema.shape;
    const bare = shorthands.get(schema)?.bare;
    const fields = Object.entries(value as object).map(([name, field]) => [
      name,
      visit(shape[name], field, name === bare ? path : join(path, name)),
    ]);
    return Object.fromEntries(fields);
  }
  return visit((anySchema ??= mappingSchema([])), mapping, "") as Mapping;
}
