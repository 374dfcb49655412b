/** A map, never an object: keys such as `__proto__` and `10` are data like any other. */
export type Tags = ReadonlyMap<string, string>;

/** Orders text by code point, the same in every locale. */
export function compareText(a: string, b: string): number {
  const shared = Math.min(a.length, b.length);
  for (let index = 0; index < shared; index++) {
    if (a.charCodeAt(index) !== b.charCodeAt(index)) {
      return (a.codePointAt(index) ?? 0) - (b.codePointAt(index) ?? 0);
    }
  }
  return a.length - b.length;
}

/** Whether the whole text matches a glob, in which only `*` is special. */
export function matchesGlob(glob: string, text: string): boolean {
  if (!glob.includes("*")) return glob === text;
  const [first = "", ...rest] = glob.split("*");
  const last = rest.pop() ?? "";
  let from = text.startsWith(first) ? first.length : Infinity;
  for (const part of rest) {
    const at = text.indexOf(part, from);
    from = at < 0 ? Infinity : Math.max(from, at + part.length);
  }
  return text.length - last.length >= from && text.endsWith(last);
}
