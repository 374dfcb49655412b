import type { Connection } from "../aws/calls/connection";
import { TagPolicyError } from "../errors";
import { KINDS } from "../kinds";
import { parseArn } from "../kinds/machinery/arn";
import { parseMapping } from "../mapping";
import type { Mapping } from "../mapping/types";
import { parentsIn, subjectOf } from "../plan/subject";
import { targetOf, type Target } from "../resources";
import { compileRules } from "../rules";
import type { Rules, Subject } from "../rules/types";
import { scan, type Selection } from "../scan";
import type { Inventory } from "../scan/inventory";
import type { RunControl } from "../scan/progress";
import { needsOf } from "./scan-needs";

/** The resources that could be read, as the rules see them. */
export interface Subjects extends Pick<Inventory, "unread" | "notices"> {
  readonly resources: (Subject & Target & { readonly region: string })[];
}

/** Every resource with its tags, but for those that the mapping excludes. */
export async function takeInventory(
  connection: Connection,
  options: Selection & { readonly mapping?: Mapping },
  control?: RunControl,
): Promise<Subjects> {
  const rules = compileRules(options.mapping ?? parseMapping({}, { kinds: [] }));
  const inventory = await readSubjects(connection, rules, options, control);
  return { ...inventory, resources: inventory.resources.filter((found) => !rules.excludes(found)) };
}

/** The resources with this ARN or id, read directly. An ARN itself says where to look. */
export async function findResources(
  connection: Connection,
  options: Selection & { readonly mapping: Mapping; readonly arnOrId: string },
  control?: RunControl,
): Promise<Subjects> {
  // The console shows a log group's ARN with `:*` at its end.
  const wanted = options.arnOrId.replace(/^(arn:.*):\*$/, "$1");
  const selection = wanted.startsWith("arn:") ? whereIs(connection, wanted, options) : options;
  const rules = compileRules(options.mapping);
  const isWanted = ({ id, arn }: Target): boolean => id === wanted || arn === wanted;
  return readSubjects(connection, rules, { ...selection, only: isWanted }, control);
}

function whereIs(connection: Connection, arn: string, selection: Selection): Selection {
  const { region, accountId } = parseArn(arn);
  if (accountId !== "" && accountId !== connection.accountId) {
    throw new TagPolicyError(
      "wrong-account",
      `The ARN is of account ${accountId}, but the credentials lead to ${connection.accountId}. Choose another profile or role.`,
    );
  }
  const kinds = KINDS.filter(({ arnPattern }) => arnPattern.test(arn)).map(({ name }) => name);
  return {
    kinds: kinds.length > 0 ? kinds : [`indexed:${arn.split(":")[2] ?? ""}`],
    regions: region === "" ? selection.regions : [region],
  };
}

async function readSubjects(
  connection: Connection,
  rules: Rules,
  selection: Selection,
  control: RunControl | undefined,
): Promise<Subjects> {
  const { inventory } = await scan(connection, selection, needsOf(rules), control);
  const findParent = parentsIn(inventory);
  const resources = inventory.resources.flatMap((found) => {
    const subject = subjectOf(rules, found, findParent);
    return subject ? [{ ...subject, ...targetOf(found), region: found.region }] : [];
  });
  return { resources, unread: inventory.unread, notices: inventory.notices };
}
