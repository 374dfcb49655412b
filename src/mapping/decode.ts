import { isUtf8 } from "node:buffer";
import type { Problem } from "./problems";

export interface Decoded {
  /** Without a byte-order mark, and with `\n` for every line end. */
  readonly text: string;
  readonly warning?: Problem;
  readonly problem?: Problem;
}

/** Bytes 0x80 to 0x9F. Some Node releases decode "windows-1252" as Latin-1, which lacks them. */
const WINDOWS_1252 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

/** A possible UTF-8 sequence, or else one stray byte, in bytes that were read as Latin-1. */
const NON_ASCII =
  /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[\x80-\xff]/g;

const NOT_TEXT: Decoded = {
  text: "",
  problem: { message: "the file is not text in UTF-8 or UTF-16. Save it as UTF-8." },
};

export function decode(bytes: Buffer): Decoded {
  const decoded = decodeBytes(bytes);
  return decoded.text.includes("\0") ? NOT_TEXT : decoded;
}

function decodeBytes(bytes: Buffer): Decoded {
  const utf16 = utf16Encoding(bytes);
  if (utf16) {
    try {
      return { text: tidy(new TextDecoder(utf16, { fatal: true }).decode(bytes)) };
    } catch {
      return NOT_TEXT;
    }
  }
  return isUtf8(bytes) ? { text: tidy(bytes.toString("utf8")) } : decodeMixed(bytes);
}

/** Without a mark, the zero bytes of ASCII characters give the byte order away. */
function utf16Encoding(bytes: Buffer): "utf-16le" | "utf-16be" | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  if (bytes[0] === 0) return "utf-16be";
  return bytes[1] === 0 ? "utf-16le" : undefined;
}

/** Keeps what is valid UTF-8, since a file that two editors have saved can hold both encodings. */
function decodeMixed(bytes: Buffer): Decoded {
  const raw = bytes.toString("latin1");
  let first: { readonly index: number; readonly character: string } | undefined;
  const text = raw.replace(NON_ASCII, (run: string, index: number) => {
    const sequence = Buffer.from(run, "latin1");
    if (isUtf8(sequence)) return sequence.toString("utf8");
    const character = Array.from(
      sequence,
      (byte) => WINDOWS_1252[byte - 0x80] ?? String.fromCharCode(byte),
    ).join("");
    first ??= { index, character };
    return character;
  });
  return {
    text: tidy(text),
    warning: {
      at: tidy(bytes.toString("utf8", 0, first?.index)).length,
      message:
        `not valid UTF-8, so read as Windows-1252, which gives "${first?.character ?? ""}" here. ` +
        "If that is wrong, save the file as UTF-8.",
    },
  };
}

function tidy(text: string): string {
  // Ctrl-Z is the end-of-file mark that `copy` and old editors append on Windows.
  const body = text.endsWith("\x1a") ? text.slice(0, -1) : text;
  return body.replace(/^\ufeff+/, "").replace(/\r\r?\n|\r/g, "\n");
}
