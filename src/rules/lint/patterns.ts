import { globAdvice, hasTopLevelBar } from "../../mapping/pattern";
import { quoted } from "../../mapping/problems";
import type { Mapping } from "../../mapping/types";
import { describeMark } from "../accents";
import { numbered } from "../program";
import type { Finding } from "./finding";

/** Patterns that are valid, but may not mean what their author thinks. */
export function doubtfulPatterns(mapping: Mapping): Finding[] {
  return patternsOf(mapping).flatMap(([path, pattern]): Finding[] => {
    if (pattern === undefined) return [];
    const accent = pattern === pattern.normalize() ? undefined : describeMark(pattern);
    if (accent) return [{ level: "notice", path, message: `${quoted(pattern)} ${accent}.` }];
    const message = doubtAbout(pattern);
    return message === undefined ? [] : [{ level: "notice", path, message }];
  });
}

function doubtAbout(pattern: string): string | undefined {
  if (hasTopLevelBar(pattern)) {
    return (
      `each side of the | in ${quoted(pattern)} must match the whole text, whereas awsRetagger ` +
      `read a|b as "starts with a or ends with b". If that is fine, write ${quoted(`(?:${pattern})`)}.`
    );
  }
  if (/^[\w /:-]+\*[\w /:*-]*$/.test(pattern)) {
    return `the * in ${quoted(pattern)} repeats the character before it. To match any text: ${globAdvice(pattern)}`;
  }
  return undefined;
}

type Located = readonly [path: string, pattern: string | undefined];

function patternsOf(mapping: Mapping): Located[] {
  const each = (path: string, patterns: readonly string[]): Located[] =>
    patterns.map((pattern, index) => [`${path}[${String(index)}]`, pattern]);
  return [
    ...numbered("copy_tags", mapping.copy_tags).flatMap((it) =>
      each(`${it.id}.sources`, it.sources),
    ),
    ...numbered("tags", mapping.tags).map((it): Located => [
      `${it.id}.source.value`,
      it.source.value,
    ]),
    ...numbered("keys", mapping.keys).map((it): Located => [`${it.id}.pattern`, it.pattern]),
    ...numbered("sanity", mapping.sanity)
      .flatMap((it) => numbered(`${it.id}.remap`, it.remap))
      .flatMap((it) => each(`${it.id}.patterns`, it.patterns)),
    ...numbered("remove", mapping.remove).map((it): Located => [it.id, it.pattern]),
    ...each("protect", mapping.protect ?? []),
    ...each("creator.people", mapping.creator?.people ?? []),
    ...mapping.exclude.flatMap(({ id, tag }, index): Located[] => [
      [`exclude[${String(index)}].id`, id],
      [`exclude[${String(index)}].tag.value`, tag?.value],
    ]),
  ];
}
