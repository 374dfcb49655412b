import { KINDS } from "../aws/kinds";
import { parseArn } from "../aws/kinds/arn";
import type { Target } from "../aws/kinds/kind";
import type { Session } from "../aws/session";
import { TagPolicyError } from "../errors";
import { parseMapping } from "../mapping";
import type { Mapping } from "../mapping/types";
import { compileRules } from "../rules";
import type { Subject } from "../rules/types";
import { targetOf } from "./refs";
import { scan, type Scan, type Selection } from "./scan";
import type { RunControl, Unread } from "./types";

export type FoundResource = Subject & Target & { readonly region: string };

export interface Inventory {
  readonly resources: FoundResource[];
  readonly unread: Unread[];
  readonly notices: string[];
}

/** Every resource with its tags, but for those that the mapping excludes. */
export async function takeInventory(
  session: Session,
  options: Selection & { readonly mapping?: Mapping },
  control?: RunControl,
): Promise<Inventory> {
  const rules = compileRules(options.mapping ?? parseMapping({}, { kinds: [] }));
  const inventory = inventoryOf(session, await scan(session, rules, options, control));
  return { ...inventory, resources: inventory.resources.filter((found) => !rules.excludes(found)) };
}

/** The resources with this ARN or id, read directly. An ARN itself says where to look. */
export async function findResources(
  session: Session,
  options: Selection & { readonly mapping: Mapping; readonly arnOrId: string },
  control?: RunControl,
): Promise<Inventory> {
  // The console shows a log group's ARN with `:*` at its end.
  const wanted = options.arnOrId.replace(/^(arn:.*):\*$/, "$1");
  const selection = wanted.startsWith("arn:") ? whereIs(session, wanted, options) : options;
  const rules = compileRules(options.mapping);
  const isWanted = ({ id, arn }: Target): boolean => id === wanted || arn === wanted;
  return inventoryOf(session, await scan(session, rules, selection, control, isWanted));
}

function whereIs(session: Session, arn: string, selection: Selection): Selection {
  const { region, accountId } = parseArn(arn);
  if (accountId !== "" && accountId !== session.accountId) {
    throw new TagPolicyError(
      "wrong-account",
      `The ARN is of account ${accountId}, but the credentials lead to ${session.accountId}. Choose another profile or role.`,
    );
  }
  const kinds = KINDS.filter(({ arnPattern }) => arnPattern.test(arn)).map(({ name }) => name);
  return {
    kinds: kinds.length > 0 ? kinds : [`indexed:${arn.split(":")[2] ?? ""}`],
    regions: region === "" ? selection.regions : [region],
  };
}

function inventoryOf(session: Session, { resources, scanner, unread }: Scan): Inventory {
  const found = resources.flatMap(({ shelf, seen }) =>
    seen.tags
      ? [{ ...scanner.subjectOf(shelf, seen, seen.tags), ...targetOf(seen), region: shelf.region }]
      : [],
  );
  return { resources: found, unread, notices: [...session.notices] };
}
