/** Invisible, or able to move the cursor, break the line or reorder the text around it. */
const HIDDEN = /[\p{Cc}\p{Cf}\p{Cs}\p{Zl}\p{Zp}]|(?! )\p{Zs}/gu;
/** The joiner inside an emoji such as 👩‍💻 is part of a visible character. */
const JOINED_EMOJI = /(?<=[\p{Extended_Pictographic}\p{EMod}]|\uFE0F)\u200D\p{ExtPict}/uy;
/** One character of Pulumi's `<{%colour%}>`, and of the `##[command]` and `::command` of CI logs. */
const DIRECTIVE = /(?<=<)\{(?=%)|(?<=#)#(?=(?:vso)?\[)|(?<=^ *):(?=:)/gi;
const BARE_WORD = /^[\p{L}\p{N}_/][\p{L}\p{N}_/.:@#+-]*$/u;
const SHORT_ESCAPES = new Map([
  ["\n", "\\n"],
  ["\r", "\\r"],
  ["\t", "\\t"],
]);

/** As JSON would write it, so that escaping JSON text leaves its meaning alone. */
export function escapeCharacter(character: string): string {
  return (
    SHORT_ESCAPES.get(character) ??
    character.replace(/[^]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`)
  );
}

/** Makes text safe as one line of a terminal, Pulumi's Diagnostics or a CI log. Idempotent. */
export function printable(text: string): string {
  return text
    .replace(HIDDEN, (character: string, offset: number) => {
      JOINED_EMOJI.lastIndex = offset;
      return JOINED_EMOJI.test(text) ? character : escapeCharacter(character);
    })
    .replace(DIRECTIVE, escapeCharacter);
}

/** Shows where a value starts and ends. */
export function quoted(text: string): string {
  return printable(`"${text.replace(/["\\]/g, "\\$&")}"`);
}

/** For keys and ids: quoted only if they could be mistaken for the words around them. */
export function named(text: string): string {
  return BARE_WORD.test(text) ? text : quoted(text);
}
