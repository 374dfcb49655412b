import { distinct } from "../../words";
import type { Linkable, Names } from "./link";

// The places in which a resource can have the name that a link goes by.

export const ownId: Names = ({ id }) => [id];
export const ownArn: Names = ({ arn }) => [arn];

/** Its id, its ARN, and what else its calls know it by, such as a queue's URL. */
export function ownNames({ id, arn, details }: Pick<Linkable, "id" | "arn" | "details">): string[] {
  return details?.url === undefined ? [id, arn] : [id, arn, details.url];
}

export function fact(name: string): Names {
  return ({ facts }) => facts?.[name] ?? [];
}

export function tag(...keys: string[]): Names {
  return (resource) =>
    distinct(tagsOf(resource).flatMap(([key, value]) => (keys.includes(key) && value) || []));
}

export function tagKeys(resource: Linkable): string[] {
  return tagsOf(resource).map(([key]) => key);
}

/** What the pattern's first group captures in each of these texts. */
export function parsed(texts: Names, pattern: RegExp): Names {
  return (resource) => texts(resource).flatMap((text) => pattern.exec(text)?.[1] ?? []);
}

export function either(...sources: Names[]): Names {
  return (resource) => distinct(sources.flatMap((names) => names(resource)));
}

/** These names, but only for a resource in which `evidence` finds something. */
export function onlyWith(evidence: Names, names: Names): Names {
  return (resource) => (evidence(resource).length > 0 ? names(resource) : []);
}

function tagsOf({ tags, managedTags }: Linkable): NonNullable<Linkable["tags"]> {
  return tags ?? managedTags ?? [];
}
