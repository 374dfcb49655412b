/**
 * `pulumi-tag-policy/handlers`: what the shim in every stack's state calls, in the provider's
 * process. These names and signatures are fixed for good. They are not for programs.
 */
import type * as pulumi from "@pulumi/pulumi";
import { engineLog } from "./engine-log";
import { findEngineRun } from "./engine-run";
import { Lifecycle } from "./lifecycle";
import { Signals } from "./signals";
import type { StackConfig } from "./stack-config";
import type { Properties } from "./state";

/** A policy stands for nothing in AWS, so its id says nothing. */
const ID = "tag-policy";

let config: StackConfig | undefined;
let started: Lifecycle | undefined;

function lifecycle(): Lifecycle {
  return (started ??= new Lifecycle({
    config,
    log: engineLog(),
    signals: new Signals(process.stdout),
    engine: findEngineRun(),
  }));
}

/** It must not wait before it stores the config: Pulumi lets other calls overtake this one. */
export function configure(request: { readonly config: StackConfig }): Promise<void> {
  config = request.config;
  return Promise.resolve();
}

export function check(
  olds: Properties,
  news: Properties,
): Promise<pulumi.dynamic.CheckResult<Properties>> {
  return lifecycle().check(olds, news);
}

export function diff(
  _id: string,
  olds: Properties,
  news: Properties,
): Promise<pulumi.dynamic.DiffResult> {
  return lifecycle().diff(olds, news);
}

export async function create(inputs: Properties): Promise<pulumi.dynamic.CreateResult<Properties>> {
  return { id: ID, outs: await lifecycle().apply(ID, {}, inputs) };
}

export async function read(
  id: string,
  outputs: Properties = {},
): Promise<pulumi.dynamic.ReadResult<Properties>> {
  return { id, props: await lifecycle().read(outputs) };
}

export async function update(
  id: string,
  olds: Properties,
  news: Properties,
): Promise<pulumi.dynamic.UpdateResult<Properties>> {
  return { outs: await lifecycle().apply(id, olds, news) };
}

export function remove(_id: string, olds: Properties): Promise<void> {
  lifecycle().remove(olds);
  return Promise.resolve();
}
