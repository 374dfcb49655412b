import { keepOrder } from "./keep-order";
import { ignoredSanity } from "./overlap";
import { describeProblem, type Locator, type Place, type Problem, refusal } from "./problems";
import { type Parsed, treeOf } from "./tree";
import type { Mapping } from "./types";
import { validate } from "./validate";

export interface MappingOptions {
  /** The known kinds. `indexed:` kinds are always valid. */
  readonly kinds: readonly string[];
  readonly onWarning?: (message: string) => void;
  /** Default: `error`. */
  readonly unknownFields?: "error" | "warn";
}

interface Source extends Parsed {
  readonly warnings: readonly Problem[];
  readonly locate: Locator;
}

interface Accepted {
  readonly mapping: Mapping;
  readonly placeOf: (path: string) => Place;
}

/** Validates a mapping from a program. The error lists every problem. */
export function parseMapping(input: unknown, options: MappingOptions): Mapping {
  const tree = treeOf(keepOrder(input, options.onWarning));
  return acceptAndWarn({ tree, problems: [], warnings: [], locate: () => undefined }, options);
}

export function acceptAndWarn(source: Source, options: MappingOptions): Mapping {
  const { mapping, placeOf } = accept(source, options);
  for (const { path, message } of ignoredSanity(mapping)) {
    options.onWarning?.(describeProblem({ ...placeOf(path), message }, source.locate));
  }
  return mapping;
}

export function accept(source: Source, options: MappingOptions): Accepted {
  const { kinds, onWarning, unknownFields = "error" } = options;
  const result = source.tree && validate(source.tree, kinds, unknownFields);
  for (const warning of [...source.warnings, ...(result?.warnings ?? [])]) {
    onWarning?.(describeProblem(warning, source.locate));
  }
  const problems = [...source.problems, ...(result?.problems ?? [])];
  if (!result?.mapping || problems.length > 0) throw refusal(problems, source.locate);
  return { mapping: result.mapping, placeOf: result.placeOf };
}
