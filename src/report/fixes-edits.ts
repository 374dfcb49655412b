/** The smallest edit to each tool's code, as text that can be copied. */
import { type Fix, isServed, type ResourceFix } from "../plan/fixes";
import { plural } from "../words";
import { hclText } from "./fight-cures";
import { quoted } from "./printable";

/** What to do, and the code to merge with what is there. */
export interface Edit {
  readonly action: string;
  readonly code?: string;
}

type Tag = Fix["shared"][number];
type SetTag = readonly [key: string, value: string];

const SHARED_TAGS = {
  terraform: "the aws provider's default_tags",
  pulumi: "aws:defaultTags",
  cloudformation: "the stack's tags",
};

export const HOW_TO_EDIT = "Merge each edit with the tags that the code already declares.";
export const REPLACES =
  "WARNING: editing its tags in the template replaces the resource. To avoid that, exclude it in the mapping.";

function hclMap(tags: readonly SetTag[]): string {
  return `{ ${tags.map((tag) => tag.map(hclText).join(" = ")).join(", ")} }`;
}

function jsonMap(tags: readonly SetTag[]): string {
  return `{ ${tags.map((tag) => tag.map(quoted).join(": ")).join(", ")} }`;
}

function jsonList(tags: readonly SetTag[], keyField: string, valueField: string): string {
  const items = tags.map(([key, value]) =>
    jsonMap([
      [keyField, key],
      [valueField, value],
    ]),
  );
  return `[${items.join(", ")}]`;
}

function setIn(tags: readonly Tag[]): SetTag[] {
  return tags.flatMap(({ key, value }) => (value === null ? [] : [[key, value] as const]));
}

function removal(tags: readonly Tag[], from: string): Edit[] {
  const keys = tags.filter(({ value }) => value === null).map(({ key }) => quoted(key));
  return keys.length > 0 ? [{ action: `Remove ${keys.join(", ")} from ${from}` }] : [];
}

/** The edits that serve all of a state's or a stack's resources at once. */
export function sharedEdits({ tool, root, shared, notCovered }: Fix): Edit[] {
  const tags = setIn(shared);
  const place = root === undefined ? SHARED_TAGS[tool] : `the tags of the root stack ${root}`;
  const reach = `, which also reach ${plural(notCovered, "resource")} that no plan covers`;
  const code = {
    terraform: `default_tags { tags = ${hclMap(tags)} }`,
    pulumi: `aws:defaultTags: { "tags": ${jsonMap(tags)} }`,
    cloudformation: jsonList(tags, "Key", "Value"),
  }[tool];
  const where = `${place}${notCovered > 0 ? reach : ""}`;
  return [
    ...(tags.length > 0 ? [{ action: `Set in ${where}`, code }] : []),
    ...removal(shared, where),
  ];
}

/** The edits that one resource needs beyond the shared ones. */
export function ownEdits(fix: Fix, resource: ResourceFix): Edit[] {
  const changes = resource.changes.filter((change) => !isServed(fix, change));
  const tagsOf = (some: typeof changes): Tag[] =>
    some.map(({ key, newValue }) => ({ key, value: newValue }));
  const tags = setIn(tagsOf(changes));
  if (resource.form === "value" && tags.length === 0)
    return [{ action: "Remove this declaration" }];
  const elsewhere = `${SHARED_TAGS[fix.tool]}, and declare it on the resources that keep it`;
  return [
    ...(tags.length > 0 ? [setting(fix.tool, resource, tags)] : []),
    ...removal(tagsOf(changes.filter(({ shared }) => !shared)), resource.field),
    ...removal(tagsOf(changes.filter(({ shared }) => shared)), elsewhere),
  ];
}

function setting(tool: Fix["tool"], resource: ResourceFix, tags: readonly SetTag[]): Edit {
  const { field, form, source } = resource;
  const value = tags[0]?.[1] ?? "";
  if (tool === "terraform" && field === "tag") {
    const blocks = tags.map(([key, it]) => `key = ${hclText(key)}, value = ${hclText(it)}`);
    return { action: "Set a tag block for each of these", code: blocks.join("; ") };
  }
  if (tool === "terraform") {
    const list = tags.map(([key, it]) => `{ key = ${hclText(key)}, value = ${hclText(it)} }`);
    const forms = { map: hclMap(tags), list: `[${list.join(", ")}]`, value: hclText(value) };
    return { action: "Set", code: `${field} = ${forms[form ?? "map"]}` };
  }
  if (tool === "cloudformation" && source !== undefined) {
    const calls = tags.map((tag) => `Tags.of(construct).add(${tag.map(quoted).join(", ")});`);
    return { action: "Set in the CDK app", code: calls.join(" ") };
  }
  const list = tool === "pulumi" ? jsonList(tags, "key", "value") : jsonList(tags, "Key", "Value");
  const forms = { map: jsonMap(tags), list, value: quoted(value) };
  return { action: "Set", code: `${field}: ${forms[form ?? "map"]}` };
}

export function describeCodeEdit({ action, code }: Edit): string {
  return code === undefined ? action : `${action}: ${code}`;
}
