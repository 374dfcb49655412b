import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import type { ApplyResult } from "../apply/types";
import type { Connection } from "../aws/calls/connection";
import type { AssumeRole } from "../aws/identity/settings";
import type { OrganizationChoice } from "../options/organization";
import { printable } from "./printable";

/** Stands for an external id that must not be printed. The program asks for it when it meets this. */
export const EXTERNAL_ID_PLACEHOLDER = "YOUR_EXTERNAL_ID";

/** How the run reached its account. */
export interface Route {
  readonly profile?: string;
  readonly roles?: readonly (string | AssumeRole)[];
  readonly region?: string;
  readonly organization?: OrganizationChoice;
}

/** For a log, which is read more widely than a secret: an external id is left to fill in. */
export function routeOf(
  { settings, region }: Connection,
  organization?: OrganizationChoice,
): Route {
  const roles = settings.assumeRoles?.map((role) =>
    role.externalId === undefined ? role : { ...role, externalId: EXTERNAL_ID_PLACEHOLDER },
  );
  return { profile: settings.profile, region, roles, organization };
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

function installedAbove(folder: string): string | undefined {
  const program = join(folder, "node_modules", ".bin", "tag-policy");
  if (existsSync(program)) return program;
  return dirname(folder) === folder ? undefined : installedAbove(dirname(folder));
}

/** Only a global install puts the program on the PATH of the user's shell. */
function programWords(): string[] {
  if (installedAbove(process.cwd()) !== undefined) return ["npx", "--no", "--", "tag-policy"];
  return [installedAbove(__dirname) ?? "tag-policy"];
}

/** Undefined if the run recorded nothing, or certainly wrote nothing. */
export function undoCommandOf(result: ApplyResult, route: Route = {}): string | undefined {
  const wrote = result.results.some(({ outcome }) => ["written", "unknown"].includes(outcome));
  if (!result.journal || !wrote) return undefined;
  const orgRole = route.organization?.writeRole ?? route.organization?.role;
  return shellCommand([
    ...programWords(),
    ...["undo", result.journal.run, "--journal", result.journal.location],
    ...(route.region === undefined ? [] : ["--region", route.region]),
    ...(route.profile === undefined ? [] : ["--profile", route.profile]),
    ...(route.roles ?? []).flatMap((role) => ["--role", roleArgument(role)]),
    ...(orgRole === undefined ? [] : ["--org-role", orgRole]),
  ]);
}
