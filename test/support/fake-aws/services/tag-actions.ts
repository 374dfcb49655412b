import type { Context } from "../context";
import type { Action, Pairs } from "../service";
import type { Stored } from "../store";
import type { Input } from "../types";

type Options = Omit<Action, "run" | "names" | "write">;

/** Builds a service's read, tag and untag actions, which name one resource in one member. */
export function tagActions(member: string, find: (cx: Context, name: string) => Stored) {
  const names = (input: Input) => input[member] as string;
  const resourceOf = (cx: Context) => find(cx, names(cx.input));
  return {
    read: (output: (resource: Stored, cx: Context) => object, options?: Options): Action => ({
      ...options,
      names,
      run: (cx) => output(resourceOf(cx), cx),
    }),
    tag: (tags: (input: Input) => Pairs, options?: Options): Action => ({
      ...options,
      names,
      write: true,
      run(cx) {
        cx.write(resourceOf(cx), cx.batch("Tags", tags(cx.input), Infinity));
      },
    }),
    untag: (keys: (input: Input) => readonly string[], options?: Options): Action => ({
      ...options,
      names,
      write: true,
      run(cx) {
        cx.write(resourceOf(cx), [], cx.batch("TagKeys", keys(cx.input), Infinity));
      },
    }),
  };
}

export function pairsOfMap(tags: unknown): Pairs {
  return Object.entries((tags ?? {}) as Record<string, string>);
}
