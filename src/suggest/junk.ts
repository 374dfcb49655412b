import { isLikelyPlaceholder } from "../placeholders";
import { tidy } from "./spelling";

const SCRIBBLE = "foo|bar|baz|qux|foobar|abc|xyz|x{3,}|asdf|qwerty|blah|bleh|dummy|hello|world";
const JUNK_VALUE = new RegExp(
  `^(${SCRIBBLE}|string|(tag|my|test|some)?[ _-]?val(ue)?)[ _-]?\\d*$`,
  "i",
);
const JUNK_KEY = new RegExp(
  `^(${SCRIBBLE}|test(ing)?|example|sample|k|(tag|my|test|some|new)?[ _-]?(key|tag))[ _-]?\\d*$`,
  "i",
);

/** Whether the value only stands where a real one should. */
export function isPlaceholder(value: string): boolean {
  const text = tidy(value);
  return isLikelyPlaceholder(text) || JUNK_VALUE.test(text);
}

/** Outside a tag for environments, this is what someone typed to try things out. */
export function isTrial(value: string): boolean {
  return /^\s*test(ing)?[ _-]?\d*\s*$/i.test(value);
}

export function isJunkKey(key: string): boolean {
  return JUNK_KEY.test(key.trim());
}
