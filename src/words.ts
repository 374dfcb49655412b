export function numeral(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ",");
}

export function plural(count: number, one: string, many = `${one}s`): string {
  return `${numeral(count)} ${count === 1 ? one : many}`;
}

export function andMore(count: number): string[] {
  return count > 0 ? [`and ${numeral(count)} more`] : [];
}

/** The first items, and then one that counts the rest. */
export function shortened(items: readonly string[], most: number, prefix = ""): string[] {
  return [...items.slice(0, most), ...andMore(items.length - most).map((rest) => prefix + rest)];
}

/** `a, b, c and 7 more`. */
export function someOf(items: readonly string[], most: number): string {
  return [items.slice(0, most).join(", "), ...andMore(items.length - most)].join(" ");
}

export function distinct(items: readonly string[]): string[] {
  return [...new Set(items)];
}
