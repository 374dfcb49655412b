import { dispatch, type Outcome } from "./dispatch";
import { matches } from "./faults";
import { listen } from "./server";
import { kindNamed } from "./services";
import type { Stored } from "./store";
import type { FakeAws, FakeAwsOptions, Place, ResourceInput } from "./types";
import { createWorld, type World } from "./world";

function entriesOf<Value>(
  tags: Iterable<readonly [string, Value]> | Readonly<Record<string, Value>>,
): (readonly [string, Value])[] {
  return Symbol.iterator in tags ? [...tags] : Object.entries(tags);
}

function add({ store, options }: World, input: ResourceInput): Stored {
  const { kind } = kindNamed(input.kind);
  const account = input.account ?? options.accountId;
  const region = kind.global ? "global" : (input.region ?? options.regions[0] ?? "us-east-1");
  const arn = input.arn ?? `arn:${options.partition}:${kind.arn({ ...input, account, region })}`;
  const own = Object.entries(kind.ownTags?.(input) ?? {});
  const tags = new Map([...own, ...entriesOf(input.tags ?? [])]);
  return store.add({ ...input, account, region, arn, tags });
}

function only({ store }: World, kind: string, id: string, place?: Place): Stored {
  const [resource, ...others] = store.withId(kind, id, place);
  if (!resource) throw new Error(`The fake AWS has no ${kind} ${id}`);
  if (others.length > 0) throw new Error(`Say which ${kind} ${id}: give its region or account`);
  return resource;
}

/** A status that no SDK retries and a code that no fallback expects. */
function defectReply(message: string): Outcome {
  const headers = { "x-amzn-errortype": "FakeAwsDefect" };
  return { send: { status: 418, headers, body: JSON.stringify({ message }) }, stall: false };
}

/** It serves from this process's event loop, so children that call it must run asynchronously. */
export async function startFakeAws(options: FakeAwsOptions = {}): Promise<FakeAws> {
  let world = createWorld(options);
  const defects = new Set<string>();
  const server = await listen(options.tls ?? false, (request) =>
    dispatch(world, request).catch((error: unknown) => {
      defects.add((error as Error).stack ?? String(error));
      return defectReply(String(error));
    }),
  );

  return {
    url: server.url,
    caFile: server.caFile,
    get accountId() {
      return world.options.accountId;
    },

    add: (input) => add(world, input),
    get: (kind, id, place) => only(world, kind, id, place),
    tagsOf: (kind, id, place) => Object.fromEntries(only(world, kind, id, place).tags),
    setTags(kind, id, changes, place) {
      const resource = only(world, kind, id, place);
      const tags = new Map(resource.tags);
      for (const [key, value] of entriesOf<string | undefined>(changes)) {
        if (value === undefined) tags.delete(key);
        else tags.set(key, value);
      }
      world.store.setTags(resource, tags);
    },
    update(kind, id, fields, place) {
      world.store.update(only(world, kind, id, place), fields);
    },
    remove(kind, id, place) {
      only(world, kind, id, place).removed = true;
    },
    resources: (kind) => world.store.all(kind),
    snapshot: () =>
      Object.fromEntries(world.store.all().map(({ arn, tags }) => [arn, Object.fromEntries(tags)])),
    objects: (bucket) => (only(world, "s3-buckets", bucket).objects ??= new Map<string, Buffer>()),

    get calls() {
      return world.calls;
    },
    get writes() {
      return world.calls.filter((call) => call.write);
    },
    callsTo: (matcher) => world.calls.filter((call) => matches(matcher, call)),
    callCounts(matcher = {}) {
      const counts: Record<string, number> = {};
      for (const call of world.calls.filter((one) => matches(matcher, one))) {
        const name = `${call.service}:${call.action}`;
        counts[name] = (counts[name] ?? 0) + 1;
      }
      return counts;
    },
    clearCalls() {
      world.calls = [];
    },

    inject: (fault) => world.faults.inject(fault),
    clearFaults() {
      world.faults.clear();
    },
    freezeIndex() {
      world.store.freezeIndex();
    },
    thawIndex() {
      world.store.thawIndex();
    },

    addAccessKey(accessKey, { account = world.options.accountId, policy } = {}) {
      world.identities.addKey(accessKey, account, policy);
    },
    expireAccessKey(accessKey) {
      const identity = world.identities.keys.get(accessKey);
      if (!identity) throw new Error(`The fake AWS has no access key ${accessKey}`);
      identity.expiresAt = 0;
    },
    addRole(arn, role = {}) {
      world.identities.roles.set(arn, role);
    },
    enforcePolicy(policy) {
      world.identities.policy = policy;
    },
    govern(governance) {
      world.identities.governance = governance;
    },
    get usedActions() {
      return world.identities.usedActions;
    },

    reset(changed) {
      world = createWorld({ ...options, ...changed });
    },
    async close() {
      await server.close();
      if (defects.size > 0) throw new Error([...defects].join("\n"));
    },
  };
}
