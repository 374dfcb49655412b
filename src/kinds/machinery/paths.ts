type Element<T> = NonNullable<T> extends readonly (infer Each)[] ? Each : NonNullable<T>;
type Plain = string | number | boolean | Date | Uint8Array;

/** The paths in `T` that end in a `Leaf`. A list on the way stands for each of its elements. */
export type Path<T, Leaf, Depth extends unknown[] = []> = Depth["length"] extends 3
  ? never
  : {
      [Name in keyof T & string]:
        | (NonNullable<T[Name]> extends Leaf ? Name : never)
        | (Element<T[Name]> extends Plain
            ? never
            : `${Name}.${Path<Element<T[Name]>, Leaf, [...Depth, 0]>}`);
    }[keyof T & string];

export type TextPath<T> = Path<T, string | readonly string[]>;
export type TagsPath<T> = Path<T, readonly object[] | Record<string, string> | { Key?: string }>;

/** What a path leads to. An item that is bare text has one field, `.`. */
export type ItemAt<T, At> = At extends `${infer Name}.${infer Rest}`
  ? ItemAt<Element<T[Name & keyof T]>, Rest>
  : Element<T[At & keyof T]> extends string
    ? { ".": string }
    : Element<T[At & keyof T]>;

/** One value, or a flat list of them if the path meets a list. */
export function valueAt(start: unknown, path: string): unknown {
  const isOneStep = path === "." || !path.includes(".");
  return isOneStep ? step(start, path) : path.split(".").reduce(step, start);
}

function step(holder: unknown, name: string): unknown {
  return Array.isArray(holder)
    ? holder.flatMap((each) => step(each, name) ?? [])
    : (holder as Record<string, unknown> | undefined)?.[name];
}

export function listOf<T>(value: T | readonly T[] | undefined): readonly T[] {
  return (Array.isArray(value) ? value : value === undefined ? [] : [value]) as readonly T[];
}
