const PLACEHOLDER =
  /^([\s?_./-]*|null|nil|none|undefined|unknown|unset|empty|n[/.]a\.?|tb[acd]|to[ _-]?do|not[ _-]?(set|applicable|tagged)|(change|replace|fill|fix)[ _-]?me|placeholder)$/i;
/** A template that was never filled in. */
const UNFILLED = /\$\{.*\}|\{\{.*\}\}|^<.*>$|^(var|local)\.\w/;

/** Whether people write this where they have no real value, as `TBD`, `n/a`, `none` and `-`. */
export function isLikelyPlaceholder(value: string): boolean {
  const text = value.trim();
  return PLACEHOLDER.test(text) || UNFILLED.test(text);
}
