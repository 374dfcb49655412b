import { KINDS, type KindName } from "../../src/kinds";
import type { Kind } from "../../src/kinds/machinery/kind";
import { valueAt } from "../../src/kinds/machinery/paths";
import type { FactSource, PulumiType } from "../../src/kinds/machinery/pulumi-type";
import {
  ASSIGNED,
  LATER,
  NONE,
  given,
  optional,
  optionalUnless,
  respelt,
  type Fact,
} from "./facts";
import { TAG_LIST, type TagShape } from "./tags";

/** A kind's `PulumiType`, with a function for each fact. */
export interface ResourceType {
  readonly kind: KindName;
  readonly id?: Fact<string>;
  readonly keyElements?: Readonly<Record<string, Fact>>;
  readonly mayHaveParent?: Fact<boolean>;
  readonly ownTags?: Readonly<Record<string, Fact<string>>>;
  readonly details?: Fact<Record<string, string>>;
  readonly copiesTagsWith?: readonly string[];
  readonly shape?: TagShape;
}

export function inputsOf(type: ResourceType): string[] {
  const { id, keyElements, mayHaveParent, ownTags, details } = type;
  const facts = [id, mayHaveParent, details, ...Object.values({ ...keyElements, ...ownTags })];
  return facts.flatMap((fact) => fact?.reads ?? []);
}

/** By type token, which is all that the transform knows of @pulumi/aws. */
export const RESOURCE_TYPES: Readonly<Record<string, ResourceType>> = Object.fromEntries(
  KINDS.flatMap((kind) =>
    Object.entries(kind.pulumi ?? {}).map(([token, type]) => [`aws:${token}`, typeOf(kind, type)]),
  ),
);

function typeOf({ name, idElement }: Kind, declared: PulumiType): ResourceType {
  const {
    id: source,
    mayHaveParent,
    ownTags,
    details,
    copiesTagsWith,
    tagList,
    ...elements
  } = declared;
  const id = factOf(source) as Fact<string>;
  return {
    kind: name as KindName,
    id,
    keyElements: { ...(idElement && { [idElement]: id }), ...factsOf(elements) },
    ownTags: factsOf(ownTags) as ResourceType["ownTags"],
    copiesTagsWith,
    ...(tagList && { shape: TAG_LIST }),
    ...(mayHaveParent !== undefined && {
      mayHaveParent: {
        reads: id.reads,
        of: (inputs) =>
          mayHaveParent &&
          [LATER, mayHaveParent.idPrefix].some((it) => id.of(inputs).startsWith(it)),
      },
    }),
    ...(details && {
      details: {
        reads: details[0].split(".", 1),
        of: (inputs) => details[1](valueAt(inputs, details[0])),
      },
    }),
  };
}

function factsOf(declared: Record<string, FactSource | undefined> = {}): Record<string, Fact> {
  return Object.fromEntries(Object.entries(declared).map(([name, it]) => [name, factOf(it)]));
}

function factOf(it: FactSource | undefined): Fact {
  if (it === undefined) return ASSIGNED;
  if (it === null) return NONE;
  if (typeof it === "string") return it.endsWith("?") ? optional(it.slice(0, -1)) : given(it);
  return "respell" in it
    ? respelt(it.input, it.respell)
    : optionalUnless(it.input, it.unless, it.test);
}
