export function numeral(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ",");
}

export function plural(count: number, one: string, many = `${one}s`): string {
  return `${numeral(count)} ${count === 1 ? one : many}`;
}

/** `a, b, c and 7 more`. */
export function someOf(items: readonly string[], most: number): string {
  const shown = items.slice(0, most).join(", ");
  return items.length > most ? `${shown} and ${numeral(items.length - most)} more` : shown;
}

export function distinct(items: readonly string[]): string[] {
  return [...new Set(items)];
}
