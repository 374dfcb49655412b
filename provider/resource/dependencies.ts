import * as pulumi from "@pulumi/pulumi";

/**
 * What the SDK's own `dependsOn` reads, and its types hide. If a release drops a field, the answer
 * errs towards "yes", which costs a second scan and leaves nothing untagged.
 */
interface OutputInternals {
  readonly isKnown?: Promise<boolean>;
  promise(): Promise<unknown>;
}

interface ComponentInternals {
  readonly __remote?: boolean;
  readonly __data?: Promise<unknown>;
  readonly __childResources?: ReadonlySet<pulumi.Resource>;
}

async function anyOf(answers: readonly Promise<boolean>[]): Promise<boolean> {
  return (await Promise.all(answers)).includes(true);
}

/**
 * In a preview, whether `dependsOn` leads to a resource that the update has yet to make. Such a
 * resource has no id. `isSelf` is needed since a policy may depend on a component that holds it.
 */
export async function waitsForNewResources(
  dependsOn: unknown,
  isSelf: (resource: unknown) => boolean,
): Promise<boolean> {
  const follow = (value: unknown): Promise<boolean> => waitsForNewResources(value, isSelf);
  const value: unknown = await dependsOn;
  if (isSelf(value)) return false;
  if (Array.isArray(value)) return anyOf(value.map(follow));
  if (pulumi.Output.isInstance(value)) {
    const output = value as unknown as OutputInternals;
    return !(await output.isKnown) || follow(await output.promise());
  }
  if (pulumi.CustomResource.isInstance(value)) return follow(value.id);
  if (!pulumi.ComponentResource.isInstance(value)) return false;

  const component = value as ComponentInternals;
  // The children of a component from another language are not in this process.
  if (component.__remote === true || !component.__data) return true;
  await component.__data;
  return follow([...(component.__childResources ?? [])]);
}
