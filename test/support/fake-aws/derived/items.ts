import { fill, KEY, VALUE } from "../../../../src/kinds/machinery/request";
import { CREATED, type Pairs } from "../service";
import type { Stored } from "../store";
import type { Input } from "../types";
import { operationOf, put, type Spec } from "./declarations";

/** The two parts of an id such as `cluster/service`. */
export function partsOf(id: string) {
  const slash = id.indexOf("/");
  return { parent: id.slice(0, Math.max(slash, 0)), name: id.slice(slash + 1) };
}

/** Tags in the shape in which the kind writes them. */
export function tagsAs(spec: Spec, tags: Pairs) {
  const sample = Object.values(spec.tagging.requests.tag.input).find((member) =>
    JSON.stringify(member).includes(KEY),
  );
  return fill(
    sample,
    [],
    tags.map(([key, value]) => ({ [KEY]: key, [VALUE]: value })),
  );
}

/**
 * A resource as its listing shows it, in the SDK's names. `state` goes where the kind looks for
 * states to skip, `parent` where it looks for its first kind of parent, and `extra` over it all.
 */
export function itemOf(spec: Spec, resource: Stored): Input {
  const { id, arn, owner, state, parent, description } = resource;
  const name = spec.per || spec.arn.includes("{name}") ? partsOf(id).name : id;
  const item: Input = {};
  const set = (path: unknown, value: unknown) => {
    if (typeof path === "string" && !path.startsWith("{") && value !== undefined)
      put(item, path, value);
  };
  for (const path of Object.values(spec.keyElements)) {
    if (/(description|comment)$/i.test(String(path))) set(path, description);
    else if (/(name|alias|identifier)$/i.test(String(path))) set(path, resource.name ?? name);
  }
  set(spec.id, name);
  set(spec.listedArn, arn);
  set(spec.owner, owner ?? resource.account);
  set(Object.keys(spec.skip ?? {})[0], state);
  set(Object.values({ ...spec.parents, ...spec.optInParents })[0], parent);
  if (operationOf(spec.list.requests[0])) set(spec.createdAt, CREATED);
  if (resource.tags.size > 0) set(spec.tags, tagsAs(spec, [...resource.tags]));
  return { ...item, ...resource.extra };
}
