/**
 * Pulumi serialises this provider into every user's state, and runs that copy for years. So it must
 * never change, and must capture nothing: it finds the installed handlers by package name, and hands
 * them every call that Pulumi makes, with all its arguments. Without them `destroy` still works, and
 * `refresh` leaves the state as it is.
 */
import type * as Modules from "node:module";
import type * as pulumi from "@pulumi/pulumi";
import type * as Installed from "./handlers";
import type { Properties } from "./state";

type Handlers = typeof Installed;

// No comment may stand inside these functions: it would be serialised with them.
/* eslint-disable @typescript-eslint/no-require-imports */

function load(): Handlers {
  const { createRequire } = require("module") as typeof Modules;
  return createRequire(process.cwd() + "/")("pulumi-tag-policy/handlers") as Handlers;
}

function loadIfPresent(): Handlers | undefined {
  try {
    return load();
  } catch {
    return undefined;
  }
}

function leaveAsIs(id: string, props?: Properties): Promise<pulumi.dynamic.ReadResult<Properties>> {
  console.warn(
    "warning: TagPolicy could not scan for drift, and its state is left as it is. " +
      "The package pulumi-tag-policy is missing or too old: install the project's dependencies.",
  );
  return Promise.resolve({ id, props });
}

export const SHIM: Required<pulumi.dynamic.ResourceProvider<Properties, Properties>> = {
  configure: (...args) => loadIfPresent()?.configure(...args) ?? Promise.resolve(),
  check: (...args) => load().check(...args),
  diff: (...args) => loadIfPresent()?.diff(...args) ?? Promise.resolve({ changes: false }),
  create: (...args) => load().create(...args),
  read: (...args) => (loadIfPresent()?.read ?? leaveAsIs)(...args),
  update: (...args) => load().update(...args),
  delete: (...args) => loadIfPresent()?.remove(...args) ?? Promise.resolve(),
};
