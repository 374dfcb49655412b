/** What Terraform and Pulumi have in common, since both use the same AWS provider. */
import { groupBy } from "../../lists";
import { parseArn } from "../../resources";
import { distinct } from "../../words";
import type { Declaration, Identity, StateEntry } from "./types";
import { type Json, objectOrEmpty, tagOf, tagsIn, textOf } from "./values";

/** One resource of a state, in either tool. */
export interface StateResource {
  readonly type: string;
  /** Tells apart the state's providers, each of which reaches one account. */
  readonly provider: string;
  readonly attributes: Json;
  /** The attributes as the code gave them, where the state tells. */
  readonly inputs?: Json;
  /** Set if the type has tags although the entry shows none. */
  readonly isTaggable?: boolean;
  readonly takesDefaultTags: boolean;
  readonly about: Pick<Declaration, "address" | "source" | "ignores">;
}

/** Spells one of Terraform's attribute names as the tool does. */
type Spelling = (name: string) => string;

/** The types that own one key of another resource: its service, and the attribute that names it. */
const SINGLE_TAGS = new Map<string, readonly [service: string, attribute: string]>([
  ["ec2tag", ["ec2", "resource_id"]],
  ["ecstag", ["ecs", "resource_arn"]],
  ["dynamodbtag", ["dynamodb", "resource_arn"]],
  ["transfertag", ["transfer", "resource_arn"]],
  ["secretsmanagertag", ["secretsmanager", "secret_id"]],
  ["autoscalingtag", ["autoscaling", "autoscaling_group_name"]],
  ["autoscalinggrouptag", ["autoscaling", "autoscaling_group_name"]],
]);

/** `aws_sqs_queue` and `aws:sqs/queue:Queue` both give `sqsqueue`. */
export function flatType(type: string): string {
  return flat(type.replace(/^aws[^:_]*[:_]/, "").replace(/\/[^:]*:/, ""));
}

function flat(name: string): string {
  return name.toLowerCase().replace(/[^a-z0-9]/g, "");
}

export function entriesOf(resources: readonly StateResource[], spell: Spelling): StateEntry[] {
  return groupBy(resources, ({ provider }) => provider).flatMap((group) => {
    const entries = group.flatMap((resource) => entriesFor(resource, spell));
    // An entry without an ARN is where its provider's other entries are.
    const accounts = distinct(entries.flatMap(([identity]) => identity.accounts));
    const regions = distinct(entries.flatMap(([identity]) => identity.regions));
    return entries.map(([identity, declaration]): StateEntry => {
      if (identity.arn !== undefined || identity.accounts.length > 0)
        return [identity, declaration];
      const where = { accounts, regions: identity.regions.length > 0 ? identity.regions : regions };
      return [{ ...identity, ...where }, declaration];
    });
  });
}

function entriesFor(resource: StateResource, spell: Spelling): StateEntry[] {
  const { attributes, inputs = attributes, about } = resource;
  const type = flatType(resource.type);
  const single = SINGLE_TAGS.get(type);
  if (single) return singleTag(resource, single[0], textOf(attributes[spell(single[1])]));

  // Only Terraform's Auto Scaling groups have `tag` blocks.
  const field = Array.isArray(attributes.tag) ? "tag" : "tags";
  const all = attributes[spell("tags_all")] ?? inputs[spell("tags_all")];
  // A policy or an event target has another resource's ARN, and says nothing about its tags.
  if (!resource.isTaggable && !(field in attributes || field in inputs) && !all) return [];
  const isList = Array.isArray(inputs[field] ?? attributes[field]) || type === "autoscalinggroup";
  const identity = { ...identityOf(type, attributes), type: resource.type };
  const declaration: Declaration = {
    ...about,
    field,
    ...(isList && { form: "list" }),
    ...tagsOf(inputs[field], all, resource.takesDefaultTags && !isList),
  };
  const isInstance = type === "instance" || type === "ec2instance";
  return [[identity, declaration], ...(isInstance ? volumesOf(resource, identity, spell) : [])];
}

function tagsOf(
  ownTags: unknown,
  allTags: unknown,
  takesDefaultTags: boolean,
): Pick<Declaration, "own" | "shared" | "partial" | "exclusive"> {
  const [own, all] = [tagsIn(ownTags), tagsIn(allTags)];
  const keys = new Set(own.tags.map(([key]) => key));
  return {
    own: own.tags,
    ...(takesDefaultTags && { shared: all.tags.filter(([key]) => !keys.has(key)) }),
    ...((own.partial || all.partial) && { partial: true }),
    exclusive: true,
  };
}

function identityOf(type: string, attributes: Json): Identity {
  // Some types have no `arn`, but one such as `replication_instance_arn`. The longest name is theirs.
  const named = (suffix: string): string | undefined =>
    Object.keys(attributes)
      .filter((name) => name.length > suffix.length + 1 && name.toLowerCase().endsWith(suffix))
      .filter((name) => {
        const stem = flat(name).slice(0, -suffix.length);
        return suffix === "arn" ? type.includes(stem) : type.endsWith(stem);
      })
      .sort((a, b) => b.length - a.length)
      .map((name) => textOf(attributes[name]))[0];
  const arn = arnIn(attributes.arn) ?? arnIn(attributes.id) ?? arnIn(named("arn"));
  const ids = [textOf(attributes.id), named("id")].filter((id) => id !== undefined);
  return placed(arn, ids, attributes);
}

/** A log group's ARN may end in `:*`. */
function arnIn(value: unknown): string | undefined {
  const text = textOf(value);
  return text?.startsWith("arn:") ? text.replace(/:\*$/, "") : undefined;
}

function placed(arn: string | undefined, ids: readonly string[], attributes: Json): Identity {
  const { accountId, region } = parseArn(arn ?? "");
  return {
    arn,
    ids: distinct(ids),
    accounts: accountId === "" ? [] : [accountId],
    regions: [textOf(region) ?? textOf(attributes.region) ?? []].flat(),
  };
}

function singleTag(
  { attributes, about: { address, source } }: StateResource,
  service: string,
  name: string | undefined,
): StateEntry[] {
  const tag = objectOrEmpty([attributes.tag ?? attributes].flat()[0]);
  const key = textOf(tag.key);
  if (name === undefined || key === undefined) return [];
  const field = attributes.tag ? "tag.value" : "value";
  return [
    [
      { ...placed(arnIn(name), [name], attributes), service },
      { address, source, field, form: "value", own: [tagOf(key, tag.value)], indirect: "one tag" },
    ],
  ];
}

/** An instance governs the tags of its volumes, if it gives them any. */
function volumesOf(
  { attributes, about: { address, source } }: StateResource,
  { accounts, regions }: Identity,
  spell: Spelling,
): StateEntry[] {
  const volumeTags = attributes[spell("volume_tags")];
  const hasVolumeTags = Object.keys(objectOrEmpty(volumeTags)).length > 0;
  // Pulumi's name for the list is plural.
  const blocks = ["root_block_device", "ebs_block_device", "ebs_block_devices"].map(spell);
  return blocks.flatMap((block) =>
    [attributes[block] ?? []].flat().flatMap((item: unknown): StateEntry[] => {
      const device = objectOrEmpty(item);
      const id = textOf(device[spell("volume_id")]);
      const tags = tagsOf(
        hasVolumeTags ? volumeTags : device.tags,
        device[spell("tags_all")],
        true,
      );
      if (id === undefined || (tags.own.length + (tags.shared?.length ?? 0) === 0 && !tags.partial))
        return [];
      const field = hasVolumeTags ? spell("volume_tags") : `${block}.tags`;
      return [
        [
          { ids: [id], service: "ec2", accounts, regions },
          { address, source, field, ...tags, indirect: "block device" },
        ],
      ];
    }),
  );
}
