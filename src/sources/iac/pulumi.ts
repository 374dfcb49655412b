/** Pulumi's state, as `pulumi stack export` prints it and as a backend stores it. */
import { KINDS } from "../../kinds";
import { entriesOf, type StateResource } from "./entries";
import type { StateFormat } from "./types";
import {
  isJson,
  type Json,
  need,
  needObject,
  objectOrEmpty,
  objectsIn,
  textOf,
  unknownVersion,
} from "./values";

/** Pulumi leaves out tags that are not set, so an entry does not show whether its type has them. */
const TAGGABLE = new Set(
  KINDS.flatMap(({ pulumi = {} }) => Object.keys(pulumi).map((type) => `aws:${type}`)),
);

export const PULUMI: StateFormat = {
  what: "Pulumi state",
  paths: /(^|\/)\.pulumi\/stacks\/.*\.json(\.gz|\.zst)?$/,
  marks: /"(checkpoint|deployment)"\s*:\s*\{|^\s*\{\s*"version": ?[34],/,
  entriesOf(document) {
    const { version, deployment, checkpoint } = document;
    const isState = isJson(checkpoint) || "manifest" in objectOrEmpty(deployment);
    if (!isState && !(typeof version === "number" && "deployment" in document)) return undefined;
    if (![3, 4].includes(Number(version))) throw unknownVersion(version, "3 and 4");
    // A stack that was never deployed has neither.
    const latest = needObject(deployment ?? objectOrEmpty(checkpoint).latest ?? {});
    return entriesOf(resourcesOf(objectsIn(latest.resources)), camelCase);
  },
};

function camelCase(name: string): string {
  return name.replace(/_(\w)/g, (_, letter: string) => letter.toUpperCase());
}

function resourcesOf(all: readonly Json[]): StateResource[] {
  const isProvider = ({ type }: Json): boolean =>
    need(textOf(type)).startsWith("pulumi:providers:");
  const ignoredBy = new Map(
    all.filter(isProvider).map((it) => [[it.urn, it.id].map(textOf).join("::"), ignoredTags(it)]),
  );
  return all
    .filter((it) => it.custom === true && !it.external && !it.delete && !isProvider(it))
    .map((entry) => {
      const [type, provider = ""] = [need(textOf(entry.type)), textOf(entry.provider)];
      const inputs = objectOrEmpty(entry.inputs);
      const ignores = [...ignoredChanges(entry), ...(ignoredBy.get(provider) ?? [])];
      return {
        type,
        provider,
        attributes: { ...inputs, ...objectOrEmpty(entry.outputs), id: entry.id },
        inputs,
        isTaggable: TAGGABLE.has(type),
        takesDefaultTags: type.startsWith("aws:"),
        about: {
          address: need(textOf(entry.urn)),
          source: sourceOf(entry),
          ...(ignores.length > 0 && { ignores }),
        },
      };
    });
}

function textsIn(value: unknown): string[] {
  return Array.isArray(value) ? value.flatMap((item) => textOf(item) ?? []) : [];
}

/** From paths such as `tags`, `tags.team`, `tags["cost-center"]` and `tags[*]`. */
function ignoredChanges({ ignoreChanges }: Json): string[] {
  return textsIn(ignoreChanges).flatMap((path) => {
    if (/^(\*|\["?\*"?\]|tags|\["tags"\]|tags\[\*\])$/.test(path)) return "*";
    const [, bare, inQuotes] = /^tags(?:\.([^.[]+)|\["(.+)"\])$/s.exec(path) ?? [];
    return bare ?? inQuotes?.replaceAll('\\"', '"') ?? [];
  });
}

/** A provider's settings are objects, or JSON text. */
function ignoredTags({ inputs }: Json): string[] {
  let setting = objectOrEmpty(inputs).ignoreTags;
  try {
    if (typeof setting === "string") setting = JSON.parse(setting);
  } catch {
    return [];
  }
  const { keys, keyPrefixes } = objectOrEmpty(setting);
  return [...textsIn(keys), ...textsIn(keyPrefixes).map((prefix) => `${prefix}*`)];
}

/** `project:///index.ts#9,16` gives `index.ts:9`. A position in a package is of no use to a team. */
function sourceOf({ sourcePosition, stackTrace }: Json): string | undefined {
  const frames = Array.isArray(stackTrace) ? stackTrace.map(objectOrEmpty) : [];
  return textsIn([sourcePosition, ...frames.map((frame) => frame.sourcePosition)])
    .filter((position) => !/node_modules|site-packages|\/pkg\/mod\/|\/node:/.test(position))
    .flatMap((position) => {
      const [, file, line] = /^project:\/\/\/(.+)#(\d+)(,\d+)?$/.exec(position) ?? [];
      return file && line ? `${file.replaceAll("%20", " ")}:${line}` : [];
    })[0];
}
