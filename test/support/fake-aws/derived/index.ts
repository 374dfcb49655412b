import { createHash } from "node:crypto";
import type { Service as Declared } from "../../../../src/aws/calls/service";
import { arnPatternOf } from "../../../../src/kinds/machinery/arn";
import { groupBy } from "../../../../src/lists";
import { ANY_CHARACTERS } from "../limits";
import { Refusal, type Action, type Kind, type Request, type Service } from "../service";
import { actionOf, usesOf, type Use } from "./actions";
import { codecOf } from "./codec";
import { sdkOf, SPECS, type Spec } from "./declarations";
import { partsOf } from "./items";

/** Where a service's name in signatures is not its IAM prefix. */
const SIGNING_NAMES: Record<string, string[]> = {
  cloudwatch: ["monitoring"],
  s3express: ["s3express", "s3"],
};

/** Timestream's clients ask this first, unless they have a custom endpoint. */
const DescribeEndpoints: Action = {
  run: (cx) => ({
    Endpoints: [{ Address: cx.serving.request.origin.split("//")[1], CachePeriodInMinutes: 1 }],
  }),
};

/** Services for the declared kinds that are not written by hand. A client loads at its first request. */
export function deriveServices(isWritten: (kind: string) => boolean) {
  const specs = [...SPECS.values()].filter(({ name }) => !isWritten(name));
  const uses = specs.flatMap(usesOf);
  const services = new Map(
    [...new Set(uses.map(({ request }) => request.service))].map((declared) => [
      declared,
      serviceOf(
        declared,
        uses.filter(({ request }) => request.service === declared),
      ),
    ]),
  );
  const bySigningName = new Map<string, Service[]>();
  for (const [{ iamPrefix }, service] of services) {
    for (const name of SIGNING_NAMES[iamPrefix] ?? [iamPrefix]) {
      bySigningName.set(name, [...(bySigningName.get(name) ?? []), service]);
    }
  }
  const patterns = specs.map((spec) => spec.arnPattern ?? arnPatternOf(spec.arn));

  return {
    kinds: specs.map((spec) => {
      const { service, requests } = spec.tagging;
      const [tag, untag] = [requests.tag, requests.untag].map(({ call }) => [
        service.iamActions?.[call] ?? call,
      ]);
      const base = services.get(service)!;
      const own: Service = Object.create(base, { taggingIam: { value: { tag, untag } } });
      return [spec.name, { kind: base.kinds![spec.name], service: own }] as const;
    }),
    services: [...services.values()],
    serves: (signingName: string) => bySigningName.has(signingName),
    owns: (name: string) => name.startsWith("arn:") && patterns.some((it) => it.test(name)),
    serviceFor: (signingName: string, request: Request) =>
      bySigningName
        .get(signingName)
        ?.find(({ protocol, actions }) => protocol.decode(request, actions).action in actions),
    /** For a benchmark, whose first run would otherwise wait for the fake's clients to load. */
    loadAll() {
      for (const service of services.values()) void [service.protocol, service.actions];
    },
  };
}

function serviceOf(declared: Declared, uses: readonly Use[]): Service {
  let protocol: Service["protocol"] | undefined;
  let actions: Service["actions"] | undefined;
  const specs = [...new Set(uses.map(({ spec }) => spec))];
  return {
    name: declared.names[0],
    iamPrefix: declared.iamPrefix,
    kinds: Object.fromEntries(specs.map((spec) => [spec.name, kindOf(spec)])),
    get protocol() {
      return (protocol ??= codecOf(declared));
    },
    get actions() {
      const byCall = () => groupBy(uses, ({ request }) => request.call);
      return (actions ??= {
        ...Object.fromEntries(byCall().map((some) => [some[0].request.call, actionOf(some)])),
        ...(declared.iamPrefix === "timestream" && { DescribeEndpoints }),
      });
    },
  };
}

function kindOf(spec: Spec): Kind {
  const { limits } = spec.tagging;
  return {
    global: spec.reach === "global",
    unindexed: spec.unindexed,
    arn({ region, account, owner = account, id }) {
      const values = { region, account: owner, id, ...partsOf(id) };
      return spec.arn.replace(
        /\{(\w+)\+?\}|\*/g,
        (_, name) => values[name] ?? createHash("sha256").update(id).digest("hex").slice(0, 16),
      );
    },
    limits: {
      maxTags: limits.maxTags,
      characters: ANY_CHARACTERS,
      objection: (key, value) => limits.refusal(key, value),
    },
    gone: (name) => goneError(spec.tagging.service, name),
  };
}

/** An error of the service's own model that its declaration takes for "gone". */
export function goneError(service: Declared, name: string) {
  const message = `${name} was not found: it does not exist`;
  // EC2's model has no errors.
  const codes =
    service.iamPrefix === "ec2" ? ["InvalidResourceID.NotFound"] : Object.keys(sdkOf(service));
  const unmodelled =
    service.iamPrefix === "s3express" ? ["NoSuchResource"] : ["ValidationException"];
  const code = [...codes, ...unmodelled].find((it) => service.gone?.test(`${it}: ${message}`));
  if (!code) throw new Error(`No error of ${service.names[0]} counts as gone`);
  return new Refusal([400, code], message);
}
