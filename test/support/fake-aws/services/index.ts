import { readdirSync } from "node:fs";
import { deriveServices } from "../derived";
import { many, Refusal, type Kind, type Request, type Service } from "../service";
import { tagging } from "./tagging";

/** Every file here exports services. Of those that share a signing name, `claims` comes first. */
export const SERVICES: readonly Service[] = readdirSync(__dirname)
  .filter((file) => file !== "index.ts")
  .flatMap((file) => Object.values<any>(require(`./${file}`)))
  .filter((exported) => exported?.name && exported.protocol)
  .sort((a, b) => Number(!a.claims) - Number(!b.claims));

const WRITTEN_KINDS = new Map(
  SERVICES.flatMap((service) =>
    Object.entries(service.kinds ?? {}).map(([name, kind]) => [name, { kind, service }] as const),
  ),
);

export const DERIVED = deriveServices((kind) => WRITTEN_KINDS.has(kind));
const KINDS = new Map([...DERIVED.kinds, ...WRITTEN_KINDS]);

/** A hand-written service, unless it lacks the action or the request names a derived kind's ARN. */
export function serviceFor(signingName: string, request: Request): Service {
  const written = SERVICES.find(
    (one) => (one.signingName ?? one.name) === signingName && (one.claims?.(request) ?? true),
  );
  if (written && (!DERIVED.serves(signingName) || knows(written, request))) return written;
  const service = DERIVED.serviceFor(signingName, request) ?? written;
  if (service) return service;
  const what = request.headers["x-amz-target"] ?? `${request.method} ${request.path}`;
  throw new Error(`The fake AWS does not know the service ${signingName}, or its call ${what}`);
}

function knows({ protocol, actions }: Service, request: Request) {
  const { action, input } = protocol.decode(request, actions);
  return action in actions && !many(actions[action].names?.(input)).some(DERIVED.owns);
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
