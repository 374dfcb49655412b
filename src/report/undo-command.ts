import type { ApplyResult } from "../apply/types";
import type { AssumeRole } from "../aws/identity/settings";
import { printable } from "./printable";

/** How the run reached its account. */
export interface Route {
  readonly profile?: string;
  readonly roles?: readonly (string | AssumeRole)[];
  readonly region?: string;
}

function shellWord(word: string): string {
  if (/^[\w/.,:@+-][\w/.,:@+=-]*$/.test(word)) return word;
  if (printable(word) === word) return `'${word.replaceAll("'", "'\\''")}'`;
  // Escaping it for display would change the word, so the shell is left to unescape it.
  const bytes = Buffer.from(word).toString("latin1");
  const escape = (byte: string): string => `\\x${byte.charCodeAt(0).toString(16).padStart(2, "0")}`;
  return `$'${bytes.replace(/[^\w/. -]/g, escape)}'`;
}

export function shellCommand(words: readonly string[]): string {
  return words.map(shellWord).join(" ");
}

/** `--role` takes an ARN, or JSON for a role that needs more, such as an external id. */
function roleArgument(role: string | AssumeRole): string {
  if (typeof role === "string") return role;
  const json = JSON.stringify(role);
  return json === JSON.stringify({ roleArn: role.roleArn }) ? role.roleArn : json;
}

/** Undefined if the run recorded nothing, or certainly wrote nothing. */
export function undoCommandOf(result: ApplyResult, route: Route = {}): string | undefined {
  const wrote = result.results.some(({ outcome }) => ["written", "unknown"].includes(outcome));
  if (!result.journal || !wrote) return undefined;
  return shellCommand([
    ...["tag-policy", "undo", result.journal.run, "--journal", result.journal.location],
    ...(route.region === undefined ? [] : ["--region", route.region]),
    ...(route.profile === undefined ? [] : ["--profile", route.profile]),
    ...(route.roles ?? []).flatMap((role) => ["--role", roleArgument(role)]),
  ]);
}
