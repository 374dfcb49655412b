/**
 * Pulumi serialises this provider into every user's state, and runs that copy for years. So it must
 * never change, and must capture nothing: it only finds the installed handlers by package name.
 * Without them `refresh` and `destroy` still work, since neither needs AWS.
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

export const SHIM: pulumi.dynamic.ResourceProvider<Properties, Properties> = {
  configure: (request) => loadIfPresent()?.configure(request) ?? Promise.resolve(),
  check: (olds, news) => load().check(olds, news),
  diff: (id, olds, news) =>
    loadIfPresent()?.diff(id, olds, news) ?? Promise.resolve({ changes: false }),
  create: (inputs) => load().create(inputs),
  update: (id, olds, news) => load().update(id, olds, news),
  delete: (id, olds) => loadIfPresent()?.remove(id, olds) ?? Promise.resolve(),
};
