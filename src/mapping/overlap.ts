import { remembered } from "../lists";
import { quoted } from "./problems";
import type { Limited, Mapping, SanityRule } from "./types";

export function appliesTo(rule: Limited, kind: string): boolean {
  return rule.kinds?.some((glob) => fitsKind(glob, kind)) ?? true;
}

const globs = new Map<string, RegExp>();

/** Whether a kind's name, or a glob such as `ecs-*`, stands for this kind. */
export function fitsKind(glob: string, kind: string): boolean {
  if (!glob.includes("*")) return glob === kind;
  const compile = (): RegExp =>
    new RegExp(`^${glob.replace(/[^\w*]/g, "\\$&").replace(/\*+/g, ".*")}$`);
  return remembered(globs, glob, compile).test(kind);
}

/** Whether, on every kind that `rule` applies to, one of the others applies too. */
export function isCovered(rule: Limited, others: readonly Limited[]): boolean {
  if (!rule.kinds) return others.some((other) => !other.kinds);
  return rule.kinds.every((kind) => others.some((other) => appliesTo(other, kind)));
}

/** The `sanity` entries that never count, because an earlier one has the same tag. */
export function ignoredSanity(mapping: Mapping): { path: string; message: string }[] {
  const earlierByTag = new Map<string, SanityRule[]>();
  return mapping.sanity.flatMap((entry, index) => {
    const earlier = earlierByTag.get(entry.tag_name) ?? [];
    if (!isCovered(entry, earlier)) {
      earlierByTag.set(entry.tag_name, [...earlier, entry]);
      return [];
    }
    const message =
      `only the first entry for the tag ${quoted(entry.tag_name)} counts, ` +
      "so this one is ignored. Merge the two.";
    return [{ path: `sanity[${String(index)}]`, message }];
  });
}
