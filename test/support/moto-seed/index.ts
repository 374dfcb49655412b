import { NodeHttpHandler } from "@smithy/node-http-handler";
import { APP_SEEDERS } from "./apps";
import { DATA_SEEDERS } from "./data";
import { EC2_SEEDERS } from "./ec2";
import { NETWORK_SEEDERS } from "./network";
import type { Call, Made, Seed } from "./seeder";
import { MAKERS } from "./untagged";

export { MOTO_ACCOUNT, type Seed } from "./seeder";

const SEEDERS = { ...APP_SEEDERS, ...DATA_SEEDERS, ...EC2_SEEDERS, ...NETWORK_SEEDERS };

/** Every kind that `add` can create. */
export const MOTO_KINDS = Object.keys({ ...SEEDERS, ...MAKERS }).sort();

export interface Seeded extends Made {
  kind: string;
  /** Its live tags, read without the adapters. */
  tags(): Promise<Record<string, string>>;
}

const TESTING = { accessKeyId: "testing", secretAccessKey: "testing" };

/** Creates resources of any kind in the moto at `url`. It ignores the environment's AWS settings. */
export function motoSeeder(url: string, credentials: object = TESTING) {
  const clients = new Map<string, any>();

  const callIn =
    (region: string): Call =>
    (service, action, input = {}) => {
      const sdk = require(`@aws-sdk/client-${service}`);
      const key = `${service} ${region}`;
      if (!clients.has(key)) {
        const Client =
          sdk[
            Object.keys(sdk).find(
              (name) => /^[A-Z]\w*Client$/.test(name) && "send" in sdk[name].prototype,
            )!
          ];
        clients.set(
          key,
          new Client({
            endpoint: url,
            region,
            credentials,
            requestHandler: new NodeHttpHandler(),
            forcePathStyle: true,
            useFipsEndpoint: false,
            useDualstackEndpoint: false,
            defaultsMode: "standard",
            maxAttempts: 1,
            disableHostPrefix: true,
          }),
        );
      }
      return clients.get(key).send(new sdk[`${action}Command`](input));
    };

  let parents = 0;

  async function addUntagged({ kind, name, tags = {} }: Seed, region: string): Promise<Seeded> {
    const maker = MAKERS[kind];
    if (!maker) throw new Error(`No seeder for ${kind}`);
    const refusal = new Error(`The seeder for ${kind} neither writes nor reads tags`);
    if (Object.keys(tags).length > 0) throw refusal;
    const make = async (kind: string) =>
      (await add({ kind, name: `${name}-${++parents}`, region })).id;
    const id = await maker({ call: callIn(region), name, region, make });
    return { kind, id, tags: () => Promise.reject(refusal) };
  }

  async function add({ region = "us-east-1", ...seed }: Seed): Promise<Seeded> {
    const seeder = SEEDERS[seed.kind];
    if (!seeder) return addUntagged(seed, region);
    const call = callIn(region);
    const pairs = Object.entries(seed.tags ?? {}).map(([Key, Value]) => ({ Key, Value }));
    const Tags = pairs.length > 0 ? pairs : undefined;
    const made = await seeder.create(call, { ...seed, url, region, Tags });
    return {
      ...made,
      kind: seed.kind,
      async tags() {
        const tags = (await seeder.read(call, made)) ?? {};
        return Array.isArray(tags)
          ? Object.fromEntries(tags.map(({ Key, Value = "" }) => [Key, Value]))
          : tags;
      },
    };
  }

  return {
    /** Any other call, such as `call("ec2", "TerminateInstances", { InstanceIds })`. */
    call: callIn("us-east-1"),
    add,
    close() {
      for (const client of clients.values()) client.destroy();
    },
  };
}

export type MotoSeeder = ReturnType<typeof motoSeeder>;
