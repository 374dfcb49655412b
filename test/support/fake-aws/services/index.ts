import { readdirSync } from "node:fs";
import { Refusal, type Kind, type Request, type Service } from "../service";
import { tagging } from "./tagging";

/** Every file here exports services. Of those that share a signing name, `claims` comes first. */
export const SERVICES: readonly Service[] = readdirSync(__dirname)
  .filter((file) => file !== "index.ts")
  .flatMap((file) => Object.values<any>(require(`./${file}`)))
  .filter((exported) => exported?.name && exported.protocol)
  .sort((a, b) => Number(!a.claims) - Number(!b.claims));

const KINDS = new Map(
  SERVICES.flatMap((service) =>
    Object.entries(service.kinds ?? {}).map(([name, kind]) => [name, { kind, service }] as const),
  ),
);

export function serviceFor(signingName: string, request: Request): Service {
  const service = SERVICES.find(
    (one) => (one.signingName ?? one.name) === signingName && (one.claims?.(request) ?? true),
  );
  if (!service) throw new Error(`The fake AWS does not know the service ${signingName}`);
  return service;
}

export function kindNamed(name: string): { kind: Kind; service: Service } {
  const known = KINDS.get(name);
  if (known) return known;
  const [, iamPrefix, type] = /^indexed:([^:]+)(?::(.+))?$/.exec(name) ?? [];
  if (!iamPrefix) throw new Error(`The fake AWS does not know the kind ${name}`);
  return {
    service: { ...tagging, iamPrefix },
    kind: {
      arn: ({ region, account, id }) =>
        `${iamPrefix}:${region}:${account}:${type ? `${type}/` : ""}${id}`,
      gone: (arn) => new Refusal([404, "ResourceNotFoundException"], `${arn} does not exist`),
    },
  };
}
