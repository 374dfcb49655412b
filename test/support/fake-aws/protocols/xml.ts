import type { Input } from "../types";

const ENTITIES: Readonly<Record<string, string>> = {
  amp: "&",
  lt: "<",
  gt: ">",
  quot: '"',
  apos: "'",
};
const NAMES = new Map(Object.entries(ENTITIES).map(([name, character]) => [character, name]));

function escape(text: string) {
  return text.replace(
    /[&<>"\p{Cc}]/gu,
    (character) => `&${NAMES.get(character) ?? `#x${character.charCodeAt(0).toString(16)}`};`,
  );
}

function unescape(text: string) {
  return text.replace(/&(#?)(\w+);/g, (whole, numeric: string, name: string) =>
    numeric ? String.fromCodePoint(Number(name.replace(/^x/i, "0x"))) : (ENTITIES[name] ?? whole),
  );
}

/** A member becomes an element, an array repeats its element, and undefined is left out. */
function toXml(value: unknown): string {
  if (typeof value !== "object" || value === null) return escape(String(value));
  let xml = "";
  for (const [name, member] of Object.entries(value)) {
    for (const item of (Array.isArray(member) ? member : [member]) as unknown[]) {
      if (item !== undefined) xml += `<${name}>${toXml(item)}</${name}>`;
    }
  }
  return xml;
}

export function xmlReply(document: unknown) {
  const body = `<?xml version="1.0" encoding="UTF-8"?>\n${toXml(document)}`;
  return { headers: { "content-type": "text/xml" }, body };
}

/** The members of the root element. Enough for request bodies, which nest no element in its like. */
export function parseXml(xml: string): Input {
  const [root] = Object.values(contentOf(xml.replace(/^<\?.*?\?>/, "")) as Input) as unknown[];
  return typeof root === "object" ? (root as Input) : {};
}

function contentOf(xml: string): Input | string {
  if (!xml.includes("<")) return unescape(xml);
  const members: Record<string, unknown> = {};
  for (const [, name = "", inner = ""] of xml.matchAll(/<(\w+)[^>]*?(?:\/>|>(.*?)<\/\1>)/gs)) {
    const content = contentOf(inner);
    members[name] = name in members ? [members[name], content].flat() : content;
  }
  return members;
}
