import { DEFAULT_KINDS, KINDS } from "../../kinds";
import { columns } from "../../report/columns";
import { addExamples, type Define, type Invocation, setAction } from "../command";
import { formatOption } from "../flags";

interface Flags {
  readonly format: "text" | "json";
}

export const define: Define = (command) => {
  command.addOption(formatOption("text", "json"));
  addExamples(command, "kinds", "kinds --format json");
  setAction(command, run);
};

function run({ flags, output }: Invocation<Flags>): number {
  const defaults: readonly string[] = DEFAULT_KINDS;
  const kinds = KINDS.map(({ name, description, keyElements }) => ({
    name,
    description,
    default: defaults.includes(name),
    keyElements,
  })).sort((a, b) => Number(b.default) - Number(a.default));
  if (flags.format === "json") {
    output.print(JSON.stringify(kinds, null, 2));
    return 0;
  }
  const rows = kinds.map((kind) => [
    kind.name,
    kind.default ? "yes" : "",
    kind.keyElements.join(", "),
  ]);
  output.print(columns([["KIND", "DEFAULT", "KEY ELEMENTS"], ...rows]));
  output.info(
    "\nFor any other service, name a kind indexed:<service>[:<type>], such as indexed:sns.",
  );
  return 0;
}
