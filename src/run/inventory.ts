import type { Connection } from "../aws/calls/connection";
import { selectKinds } from "../kinds";
import { parseMapping } from "../mapping";
import type { Mapping } from "../mapping/types";
import { parentsIn, subjectOf } from "../plan/subject";
import { targetOf, type Target } from "../resources";
import { compileRules } from "../rules";
import type { Rules, Subject } from "../rules/types";
import { scan, type Selection } from "../scan";
import type { Inventory } from "../scan/inventory";
import type { RunControl } from "../scan/progress";
import { selectByArn } from "./resources";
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
  const { arnOrId: name, kinds, regions } = options;
  const { selection } = name.startsWith("arn:")
    ? selectByArn(connection, [name], { regions })
    : {
        selection: {
          kinds,
          regions,
          only: selectKinds(kinds).map((it) => ({ kind: it.name, name })),
        },
      };
  // Asking about a resource by name is a reason to read it, excluded or not.
  return readSubjects(connection, compileRules(options.mapping), selection, control, () => false);
}

async function readSubjects(
  connection: Connection,
  rules: Rules,
  selection: Selection,
  control: RunControl | undefined,
  skips = needsOf(rules).skips,
): Promise<Subjects> {
  const { inventory } = await scan(connection, selection, { ...needsOf(rules), skips }, control);
  const findParent = parentsIn(inventory);
  const resources = inventory.resources.flatMap((found) => {
    const subject = subjectOf(rules, found, findParent);
    return subject ? [{ ...subject, ...targetOf(found), region: found.region }] : [];
  });
  return { resources, unread: inventory.unread, notices: inventory.notices };
}
