import { type Node, type ParseError, parseTree, printParseErrorCode, visit } from "jsonc-parser";
import { MAX_DEPTH } from "./limits";
import type { Problem } from "./problems";
import { type Parsed, TOO_DEEP, type Tree } from "./tree";
import {
  CURLY_ADVICE,
  CURLY_QUOTES,
  firstOfEachLine,
  type Line,
  ODD_SPACES,
  SPACE_ADVICE,
} from "./typography";

const OPTIONS = { allowTrailingComma: true, allowEmptyContent: true };
const MAX_SYNTAX_ERRORS = 1000;

const ADVICE: Readonly<Record<string, string>> = {
  InvalidSymbol: 'text needs double quotes (") around it',
  InvalidNumberFormat: 'put double quotes (") around this value',
  PropertyNameExpected: 'expected a field name in double quotes (")',
  ValueExpected: "expected a value",
  ColonExpected: "expected a colon",
  CommaExpected: "expected a comma before this",
  CloseBraceExpected: "a closing } is missing",
  CloseBracketExpected: "a closing ] is missing",
  EndOfFileExpected: "there is more after the mapping's closing }",
  UnexpectedEndOfComment: "a comment is not closed with */",
  UnexpectedEndOfString: "a closing quote is missing",
  UnexpectedEndOfNumber: 'put double quotes (") around this value',
  InvalidUnicode: "\\u needs four hexadecimal digits",
  InvalidEscapeCharacter: "a backslash must be doubled, as in \\\\d or \\\\.",
  InvalidCharacter: "a tab or other control character in quotes must be escaped, as in \\t",
};

interface SyntaxProblem extends Problem {
  readonly at: number;
}

/** Reads JSON, with comments and trailing commas. */
export function parseJson(text: string): Parsed {
  const { errors, tooDeepAt } = scan(text);
  if (tooDeepAt !== undefined) return { problems: [{ at: tooDeepAt, message: TOO_DEEP }] };
  if (errors.length === 0) return { tree: treeOfText(text), problems: [] };

  const found = firstOfEachLine(
    text,
    errors.map((error) => explain(text, error)),
  );
  // Once pasted punctuation is fixed, the mapping's other problems can be reported with it.
  const pasted = found.flatMap(({ line }) => pastedProblem(line) ?? []);
  if (pasted.length > 0) {
    const fixed = fixPunctuation(text, new Set(found.map(({ line }) => line.start)));
    const rest = scan(fixed);
    if (rest.errors.length === 0 && rest.tooDeepAt === undefined) {
      return { tree: treeOfText(fixed), problems: pasted };
    }
  }
  return { problems: found.map((problem) => pastedProblem(problem.line) ?? problem) };
}

class StopScan extends Error {}

/** The parser recurses, so the depth is checked before a tree is built. */
function scan(text: string): { errors: ParseError[]; tooDeepAt?: number } {
  const result: { errors: ParseError[]; tooDeepAt?: number } = { errors: [] };
  let depth = 0;
  const enter = (offset: number): void => {
    if (++depth <= MAX_DEPTH) return;
    if (result.errors.length === 0) result.tooDeepAt = offset;
    throw new StopScan();
  };
  const leave = (): void => {
    depth--;
  };
  const onError = (error: ParseError["error"], offset: number, length: number): void => {
    if (result.errors.push({ error, offset, length }) >= MAX_SYNTAX_ERRORS) throw new StopScan();
  };
  try {
    visit(
      text,
      { onObjectBegin: enter, onArrayBegin: enter, onObjectEnd: leave, onArrayEnd: leave, onError },
      OPTIONS,
    );
  } catch (error) {
    if (!(error instanceof StopScan)) throw error;
  }
  return result;
}

function explain(text: string, { error, offset }: ParseError): SyntaxProblem {
  const code = printParseErrorCode(error);
  let advice = ADVICE[code] ?? code;
  if (text[offset] === "#") advice = "a comment starts with //";
  // The scanner reads 0042 as 0, 0 and 42.
  if (/^0\d/.test(text.slice(offset - 1, offset + 1))) {
    advice = 'put double quotes (") around a value that starts with 0';
  }
  return { at: offset, message: `not valid JSON: ${advice}` };
}

function pastedProblem(line: Line): Problem | undefined {
  const bare = withoutStrings(line.text);
  const quote = bare.search(CURLY_QUOTES);
  if (quote !== -1) return { at: line.start + quote, message: CURLY_ADVICE };
  const space = bare.search(ODD_SPACES);
  return space === -1 ? undefined : { at: line.start + space, message: SPACE_ADVICE };
}

/** Blanks the quoted text, where such characters are data. */
function withoutStrings(line: string): string {
  return line.replace(/"[^"]*"/g, (text) => " ".repeat(text.length));
}

function fixPunctuation(text: string, lineStarts: ReadonlySet<number>): string {
  return text.replace(/[^\n]+/g, (line: string, start: number) =>
    lineStarts.has(start) ? line.replace(CURLY_QUOTES, '"').replace(ODD_SPACES, " ") : line,
  );
}

function treeOfText(text: string): Tree {
  const convert = (node: Node | undefined): Tree => {
    if (!node) return { type: "scalar", value: undefined };
    const { offset: at, children = [] } = node;
    switch (node.type) {
      case "object":
        return {
          type: "object",
          at,
          entries: children.map(({ offset, children: [key, value] = [] }) => ({
            key: String(key?.value),
            at: offset,
            value: convert(value),
          })),
        };
      case "array":
        return { type: "list", at, items: children.map(convert) };
      case "number":
      case "boolean":
        return { type: "scalar", at, value: text.slice(at, at + node.length) };
      default:
        return { type: "scalar", at, value: node.value };
    }
  };
  return convert(parseTree(text, [], OPTIONS));
}
