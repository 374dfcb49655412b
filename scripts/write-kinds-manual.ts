import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { DEFAULT_KINDS, KINDS } from "../src/kinds";
import type { Kind } from "../src/kinds/machinery/kind";
import { groupBy } from "../src/lists";
import { compareText } from "../src/tags";
import { MOTO_KINDS } from "../test/support/moto-seed";
import { ROOT } from "../test/support/root";
import { OTHER_ARNS, WITHOUT_SCHEMAS } from "../test/support/unchecked";

export const MANUAL = join(ROOT, "docs", "kinds.md");

const code = (names: readonly string[] = []) => names.map((name) => `\`${name}\``).join(", ");

function table(header: string[], rows: string[][]) {
  return [header, header.map(() => "---"), ...rows]
    .map((cells) => `| ${cells.join(" | ")} |`)
    .join("\n");
}

/** moto can list these, and has no call that changes their tags. */
const READ_ONLY_ON_MOTO = ["apigateway-rest-apis"];

function checksOf({ name, service }: Kind) {
  return [
    name in OTHER_ARNS ? "reference (actions only)" : "reference",
    !WITHOUT_SCHEMAS.includes(service.names[0]) && "schemas",
    MOTO_KINDS.includes(name) && !READ_ONLY_ON_MOTO.includes(name) && "moto",
    "fake",
  ]
    .filter(Boolean)
    .join(", ");
}

function kindsTable(kinds: readonly Kind[]) {
  const byService = groupBy(kinds, ({ service }) => service.iamPrefix).sort(([a], [b]) =>
    compareText(a.service.iamPrefix, b.service.iamPrefix),
  );
  return table(
    ["Service", "Kind", "Resources", "Key elements, in order", "Parents", "Checked against"],
    byService.flatMap((ofService) =>
      ofService.map((kind, index) => [
        index === 0 ? kind.service.iamPrefix : "",
        code([kind.name]),
        kind.description,
        code(kind.keyElements) || "None",
        [code(kind.parentKinds), kind.optInParentKinds && `(${code(kind.optInParentKinds)})`]
          .filter(Boolean)
          .join(", "),
        checksOf(kind),
      ]),
    ),
  );
}

function limitsTable() {
  const groups = new Map<string, string[]>();
  for (const { name, limits } of KINDS) {
    const differences = limits.differences?.join("; ");
    if (differences) groups.set(differences, [...(groups.get(differences) ?? []), name]);
  }
  return table(
    ["Kinds", "Differences"],
    Array.from(groups, ([differences, names]) => [code(names), differences.replaceAll("_", "\\_")]),
  );
}

const isDefault = ({ name }: Kind) => (DEFAULT_KINDS as string[]).includes(name);

const TABLES = {
  default: () => kindsTable(KINDS.filter(isDefault)),
  further: () => kindsTable(KINDS.filter((kind) => !isDefault(kind))),
  limits: limitsTable,
};

/** The page with each table between its markers made afresh from the adapters. */
export function withCurrentTables(page: string) {
  return Object.entries(TABLES).reduce((text, [name, make]) => {
    const [start, end] = [
      `<!-- ${name}: npm run docs:kinds -->\n<!-- prettier-ignore -->\n`,
      "\n\n<!-- end -->",
    ];
    const from = text.indexOf(start);
    if (from < 0) throw new Error(`${MANUAL} has no place for the table "${name}"`);
    return text.slice(0, from + start.length) + make() + text.slice(text.indexOf(end, from));
  }, page);
}

if (require.main === module) writeFileSync(MANUAL, withCurrentTables(readFileSync(MANUAL, "utf8")));
