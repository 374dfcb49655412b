import { numeral } from "../../words";
import { printable } from "../printable";

/** Text that is already HTML. Anything else placed in `html` is escaped. */
export class Markup {
  constructor(readonly source: string) {}
}

type Content = Markup | string | number | false | readonly Content[];

export function html(parts: TemplateStringsArray, ...contents: readonly Content[]): Markup {
  const pieces = parts.map(
    (part, index) => part.replace(/\s+/g, " ") + sourceOf(contents[index] ?? false),
  );
  return new Markup(pieces.join(""));
}

function sourceOf(content: Content): string {
  if (content === false) return "";
  if (content instanceof Markup) return content.source;
  if (typeof content === "number") return numeral(content);
  if (typeof content !== "string") return content.map(sourceOf).join("");
  return printable(content).replace(/[&<>"']/g, (special) => `&#${String(special.charCodeAt(0))};`);
}

/** Without the marks, a change from `prod ` to `prod` would look like none. */
export function markSpaces(text: string): string {
  return text.replace(/^ +| +$/g, (spaces) => "␣".repeat(spaces.length));
}

export function tagText(text: string): Markup {
  return html`<code>${markSpaces(text)}</code>`;
}
