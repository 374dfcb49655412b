import { NodeHttpHandler } from "@smithy/node-http-handler";
import { APP_SEEDERS } from "./apps";
import { DATA_SEEDERS } from "./data";
import { EC2_SEEDERS } from "./ec2";
import { NETWORK_SEEDERS } from "./network";
import type { Call, Made, Seed } from "./seeder";

export { MOTO_ACCOUNT, type Seed } from "./seeder";

const SEEDERS = { ...APP_SEEDERS, ...DATA_SEEDERS, ...EC2_SEEDERS, ...NETWORK_SEEDERS };

export interface Seeded extends Made {
  kind: string;
  /** Its live tags, read without the adapters. */
  tags(): Promise<Record<string, string>>;
}

/** Creates resources of any kind in the moto at `url`. It ignores the environment's AWS settings. */
export function motoSeeder(url: string) {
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
            credentials: { accessKeyId: "testing", secretAccessKey: "testing" },
            requestHandler: new NodeHttpHandler(),
            forcePathStyle: true,
            useFipsEndpoint: false,
            useDualstackEndpoint: false,
            defaultsMode: "standard",
            maxAttempts: 1,
          }),
        );
      }
      return clients.get(key).send(new sdk[`${action}Command`](input));
    };

  return {
    /** Any other call, such as `call("ec2", "TerminateInstances", { InstanceIds })`. */
    call: callIn("us-east-1"),

    async add({ region = "us-east-1", ...seed }: Seed): Promise<Seeded> {
      const seeder = SEEDERS[seed.kind];
      if (!seeder) throw new Error(`No seeder for ${seed.kind}`);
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
    },

    close() {
      for (const client of clients.values()) client.destroy();
    },
  };
}

export type MotoSeeder = ReturnType<typeof motoSeeder>;
