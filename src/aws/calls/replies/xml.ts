import type { Shape } from "./shape";

const GAP = String.raw`(?:[ \t]*\n[ \t\n]*)?`;
const ROOT = /(?:<\?xml [^<>?]*\?>)?[ \t\n]*<([\w.-]+)(?: xmlns(?::\w+)?="[^"<&]*")*>/y;
/** An element with only text, an empty one, or the start of one with children; or an end tag. */
const TAG = new RegExp(String.raw`${GAP}<(?:([\w.-]+)(?:>([^<]*)</\1>|( ?/>)|>)|/([\w.-]+)>)`, "y");
const UTC_TIME =
  /^\d{4}-(0[1-9]|1[0-2])-(0[1-9]|[12]\d|3[01])T([01]\d|2[0-3])(:[0-5]\d){2}(\.\d{1,3})?Z$/;
const ENTITIES: Readonly<Record<string, string>> = {
  "&amp;": "&",
  "&lt;": "<",
  "&gt;": ">",
  "&quot;": '"',
  "&apos;": "'",
};

class NotPlain extends Error {}

/**
 * Reads a reply in one pass, straight into the output. It knows only the plain XML that AWS's lists
 * are written in, and gives `undefined` for anything else, broken XML included. With `wrapper`, the
 * output is in that child of the root.
 */
export function readPlainXml(bytes: Buffer, shape: Shape, wrapper?: string): object | undefined {
  try {
    return new XmlReader(bytes).document(shape, wrapper);
  } catch (error) {
    if (error instanceof NotPlain) return undefined;
    throw error;
  }
}

class XmlReader {
  /** One character for each byte, so that positions hold for both. */
  private readonly xml: string;
  private position = 0;
  /** Where the text of the element just met begins and ends. `textStart` is -1 if it has children. */
  private textStart = -1;
  private textEnd = -1;

  constructor(private readonly bytes: Buffer) {
    this.xml = bytes.toString("latin1");
  }

  document(shape: Shape, wrapper?: string): object | undefined {
    ROOT.lastIndex = 0;
    const root = ROOT.exec(this.xml)?.[1];
    if (root === undefined || this.xml.includes("\r")) return undefined;
    this.position = ROOT.lastIndex;
    if (wrapper === undefined) return this.structure(shape, root);
    let output: object | undefined;
    for (let name; (name = this.nextChildOf(root));) {
      if (name !== wrapper) this.skip(name);
      else if (output) return undefined;
      else output = this.value(shape, name) as object;
    }
    return output;
  }

  /** Moves on to the next child, and gives its name; or past the parent's end. */
  private nextChildOf(parent: string): string | undefined {
    TAG.lastIndex = this.position;
    const match = TAG.exec(this.xml);
    if (!match) throw new NotPlain();
    this.position = TAG.lastIndex;
    const name = match[1];
    if (name === undefined) {
      if (match[4] !== parent) throw new NotPlain();
      return undefined;
    }
    const text = match[3] === undefined ? match[2] : "";
    this.textEnd = this.position - name.length - "</>".length;
    this.textStart = text === undefined ? -1 : this.textEnd - text.length;
    return name;
  }

  private value(shape: Shape, element: string): unknown {
    const hasChildren = this.textStart < 0;
    if (shape.type === "structure" && hasChildren) return this.structure(shape, element);
    if (shape.type === "list" && hasChildren) return this.list(shape.item, element);
    if (shape.type === "other" || hasChildren) throw new NotPlain();
    const text = this.text();
    if (shape.type === "text") return text;
    if (shape.type === "number") return Number(text);
    if (shape.type === "flag") return text.toLowerCase() === "true";
    if (shape.type === "time" && UTC_TIME.test(text)) return new Date(text);
    if (shape.type === "time" || text !== "") throw new NotPlain();
    return shape.type === "list" ? [] : {};
  }

  private structure({ members }: Shape, element: string): object {
    const output: Record<string, unknown> = {};
    for (let name; (name = this.nextChildOf(element));) {
      const member = members.get(name);
      if (!member) this.skip(name);
      else if (member.isFlat)
        ((output[member.name] ??= []) as unknown[]).push(this.value(member.item, name));
      else if (Object.hasOwn(output, member.name)) throw new NotPlain();
      else output[member.name] = this.value(member, name);
    }
    return output;
  }

  private list(item: Shape, element: string): unknown[] {
    const items = [];
    for (let name; (name = this.nextChildOf(element));) {
      if (name === item.name) items.push(this.value(item, name));
      else this.skip(name);
    }
    return items;
  }

  private skip(element: string): void {
    if (this.textStart >= 0) return;
    for (let name; (name = this.nextChildOf(element));) this.skip(name);
  }

  private text(): string {
    // A copy: a slice of `xml` would keep the whole reply in memory, with any secrets that it holds.
    const text = this.bytes.toString("utf8", this.textStart, this.textEnd);
    if (text.includes("\n") && text.trim() === "") return "";
    return text.includes("&") ? text.replace(/&\w*;?/g, characterOf) : text;
  }
}

function characterOf(entity: string): string {
  const character = ENTITIES[entity];
  if (character === undefined) throw new NotPlain();
  return character;
}
