/** Reads parsed JSON whose shape is not trusted, and whose content must never reach a message. */
import type { DeclaredTag } from "./types";

export type Json = Readonly<Record<string, unknown>>;

/** Its message is our own text, without any of the file's. */
export class Unreadable extends Error {}

export const DAMAGED = "it is damaged or incomplete. Restore it, or export it again.";

/** The key that marks an object as one of Pulumi's secrets or other special values. */
const PULUMI_SIGNATURE = "4dabf18193072939515e22adb298388d";
/** What Pulumi stores for a value that is not known yet. */
const PULUMI_UNKNOWN = "04da6b54-80e4-46f7-96ec-b56ff0331ba9";

export function isJson(value: unknown): value is Json {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

export function objectOrEmpty(value: unknown): Json {
  return isJson(value) ? value : {};
}

export function textOf(value: unknown): string | undefined {
  return typeof value === "string" && value !== "" && value !== PULUMI_UNKNOWN ? value : undefined;
}

/** For a part that every state has. */
export function need<T>(value: T | undefined): T {
  if (value === undefined) throw new Unreadable(DAMAGED);
  return value;
}

export function needObject(value: unknown): Json {
  return need(isJson(value) ? value : undefined);
}

/** An absent list is empty, as the tools leave empty lists out. */
export function objectsIn(value: unknown): Json[] {
  const list = value ?? [];
  return need(Array.isArray(list) ? list.map(needObject) : undefined);
}

export function unknownVersion(version: unknown, known: string): Unreadable {
  const shown = ["string", "number"].includes(typeof version) ? String(version) : "";
  const which = /^\d{1,3}(\.\d{1,3})?$/.test(shown) ? `version ${shown}` : "an unknown version";
  return new Unreadable(
    `it has ${which}, and this release reads ${known}. Upgrade pulumi-tag-policy, or the tool that wrote it.`,
  );
}

export interface ReadTags {
  readonly tags: DeclaredTag[];
  /** Set if some keys could not be read. */
  readonly partial: boolean;
}

/** Reads a map of tags, or a list of objects with a key and a value. */
export function tagsIn(value: unknown): ReadTags {
  if (value === undefined || value === null) return { tags: [], partial: false };
  if (isJson(value) && !(PULUMI_SIGNATURE in value)) {
    return { tags: Object.entries(value).map(([key, it]) => tagOf(key, it)), partial: false };
  }
  if (!Array.isArray(value)) return { tags: [], partial: true };
  const tags = value.map(objectOrEmpty).flatMap((item) => {
    const key = textOf(item.key ?? item.Key);
    return key === undefined ? [] : [tagOf(key, item.value ?? item.Value)];
  });
  return { tags, partial: tags.length < value.length };
}

export function tagOf(key: string, value: unknown): DeclaredTag {
  const isKnown = ["string", "number", "boolean"].includes(typeof value);
  return isKnown && value !== PULUMI_UNKNOWN ? [key, String(value)] : [key];
}
