import * as pulumi from "@pulumi/pulumi";

const DEFAULT_TAG_PREFIX = "TF_AWS_DEFAULT_TAGS_";

/** An AWS provider's `defaultTags` and `ignoreTags`, each as JSON text or as the object itself. */
export interface TagSettings {
  readonly defaultTags: unknown;
  readonly ignoreTags: unknown;
  /** And the further settings that were asked for. */
  readonly [name: string]: unknown;
}

/** The tag settings of the stack's AWS providers. A transform is told only a provider's URN. */
export class AwsProviders {
  private readonly explicit = new Map<string, TagSettings>();

  constructor(private readonly further: readonly string[] = []) {}

  /** Takes note of the resource if it is an AWS provider. */
  async observe({ type, name, props, opts }: pulumi.ResourceTransformArgs): Promise<void> {
    if (type !== "pulumi:providers:aws") return;
    const parentType = opts.parent && (await urnOf(opts.parent)).split("::")[2];
    const prefix = parentType && parentType !== "pulumi:pulumi:Stack" ? `${parentType}$` : "";
    this.explicit.set(
      `${prefix}${type}::${name}`,
      this.pick((key) => props[key]),
    );
  }

  /** `undefined` for a provider that was declared before the transform. */
  async settingsOf(
    provider: pulumi.ProviderResource | undefined,
  ): Promise<TagSettings | undefined> {
    if (!provider) return this.pick(configured);
    return this.explicit.get((await urnOf(provider)).split("::").slice(2).join("::"));
  }

  private pick(read: (key: string) => unknown): TagSettings {
    const further = Object.fromEntries(this.further.map((key) => [key, read(key)]));
    return { ...further, defaultTags: read("defaultTags"), ignoreTags: read("ignoreTags") };
  }
}

/** Every AWS provider adds the tags of `TF_AWS_DEFAULT_TAGS_<key>` variables. Its own setting wins. */
export function defaultTagsOf({ defaultTags }: TagSettings): Record<string, unknown> {
  const fromVariables = Object.entries(process.env)
    .filter(([name]) => name.startsWith(DEFAULT_TAG_PREFIX))
    .map(([name, value]) => [name.slice(DEFAULT_TAG_PREFIX.length), value] as const);
  const setting = parsed(defaultTags) as { tags?: Record<string, unknown> } | undefined;
  return { ...Object.fromEntries(fromVariables), ...setting?.tags };
}

export function ignores({ ignoreTags }: TagSettings, key: string): boolean {
  const { keys, keyPrefixes } = (parsed(ignoreTags) ?? {}) as Partial<Record<string, string[]>>;
  const prefixes = [...(keyPrefixes ?? []), ...listIn("TF_AWS_IGNORE_TAGS_KEY_PREFIXES")];
  return (
    [...(keys ?? []), ...listIn("TF_AWS_IGNORE_TAGS_KEYS")].includes(key) ||
    prefixes.some((start) => key.startsWith(start))
  );
}

function listIn(variable: string): string[] {
  return (process.env[variable] ?? "").split(",").flatMap((item) => item.trim() || []);
}

export function parsed(setting: unknown): unknown {
  return typeof setting === "string" ? JSON.parse(setting) : setting;
}

function configured(key: string): pulumi.Input<string> | undefined {
  const config = new pulumi.Config("aws");
  // Pulumi's typings leave this function out, and nothing else tells a secret from a plain value.
  const runtime = pulumi.runtime as { isConfigSecret?: (key: string) => boolean };
  return runtime.isConfigSecret?.(`aws:${key}`) ? config.getSecret(key) : config.get(key);
}

export function urnOf(resource: pulumi.Resource): Promise<string> {
  return new Promise((resolve) => resource.urn.apply(resolve));
}
