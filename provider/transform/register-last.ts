import * as pulumi from "@pulumi/pulumi";
import { urnOf } from "./providers";

/** The latest of our own registrations, so that they keep the order of the calls. */
let previous = Promise.resolve();

/**
 * Registers a stack transform that runs after the program's others.
 *
 * Pulumi sends registrations side by side, and the engine runs transforms in the order of their
 * arrival. So this one is sent only when the next resource is declared and all others have arrived.
 * Until it has arrived too, resources are held back by a promise in their `dependsOn`.
 */
export function registerLast(transform: pulumi.ResourceTransform): void {
  const held = new Set<string>();
  let registered: Promise<void> | undefined;

  async function isHeld({ type, name, opts }: pulumi.ResourceTransformArgs): Promise<boolean> {
    // The children of a component from another language are not declared in this process.
    const [, , types = "", ...parent] = opts.parent ? (await urnOf(opts.parent)).split("::") : [];
    if (held.has([types.split("$").at(-1), ...parent].join("::"))) held.add(`${type}::${name}`);
    return held.has(`${type}::${name}`);
  }

  async function register(after: Promise<void>): Promise<void> {
    await after;
    await pulumi.runtime.awaitStackRegistrations();
    pulumi.runtime.registerResourceTransform(async (resource) =>
      (await isHeld(resource)) ? transform(resource) : undefined,
    );
    await pulumi.runtime.awaitStackRegistrations();
  }

  // A resource that was declared before this call cannot be held, and gets the transform in any order.
  pulumi.runtime.registerResourceTransform(async (resource) =>
    (await isHeld(resource)) ? undefined : transform(resource),
  );
  pulumi.runtime.registerStackTransformation(({ type, name, props, opts }) => {
    held.add(`${type}::${name}`);
    registered ??= previous = register(previous);
    const dependsOn = registered.then(() => opts.dependsOn ?? []) as Promise<pulumi.Resource[]>;
    return { props, opts: { ...opts, dependsOn } };
  });
}
