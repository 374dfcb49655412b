import { randomUUID } from "node:crypto";
import { setTimeout } from "node:timers/promises";
import { Context } from "./context";
import type { Identity } from "./identities";
import {
  errorsOf,
  iamPrefixOf,
  many,
  Refusal,
  type Action,
  type Reply,
  type Request,
} from "./service";
import { kindNamed, serviceFor } from "./services";
import type { Call, Fault } from "./types";
import type { World } from "./world";

/** What to do with the connection. */
export type Outcome = { send: Reply; stall: boolean } | "close" | "hang";

const SCOPE = /Credential=([^/]+)\/\d+\/([^/]+)\/([^/]+)\//;
const UNSIGNED_ACTION = "AssumeRoleWithWebIdentity";
const ANONYMOUS: Identity = { account: "", arn: "anonymous", expiresAt: Infinity };

/** Throws for a request that the fake does not know. */
export async function dispatch(world: World, request: Request): Promise<Outcome> {
  const [, accessKey = "", region = "", signingName = "sts"] =
    SCOPE.exec(request.headers.authorization ?? "") ?? [];
  const service = serviceFor(signingName, request);
  const { action: name, input } = service.protocol.decode(request, service.actions);
  const action = service.actions[name];
  if (!action) throw new Error(`The fake AWS does not know ${service.name}:${name}`);

  const caller = world.identities.keys.get(accessKey) ?? ANONYMOUS;
  const names = many(action.names?.(input));
  const call: Call = {
    service: service.name,
    action: name,
    region,
    account: caller.account,
    accessKey,
    input,
    ids: names.map((one) => world.store.onceWithArn(caller.account, one)?.id ?? one),
    write: action.write ?? false,
    requestId: randomUUID(),
    at: performance.now(),
    status: 0,
  };
  world.calls.push(call);

  const faults = world.faults.strike(call);
  for (const fault of faults) {
    await fault.before?.(call);
    await pause(fault.latencyMs);
  }
  const unserved = cutOff(faults, "request");
  if (unserved) return unserved;

  const cx = new Context({ world, service, request, input, caller, region, faults, kindNamed });
  const reply = answer(cx, action, call, names);
  for (const fault of faults) await fault.after?.(call);
  if (!world.options.recordInputs) Object.assign(call, { input: {}, ids: [] });
  await pause(world.options.latencyMs);

  const unanswered = cutOff(faults, "reply");
  if (unanswered) return unanswered;
  const stall = faults.some((fault) => fault.hang === "body");
  if (!stall) call.status = reply.status;
  return { send: reply, stall };
}

async function pause(ms: number | undefined) {
  if (ms) await setTimeout(ms, undefined, { ref: false });
}

function cutOff(faults: readonly Fault[], moment: "request" | "reply") {
  if (faults.some((fault) => fault.lose === moment)) return "close";
  return faults.some((fault) => fault.hang === moment) ? "hang" : undefined;
}

function answer(cx: Context, action: Action, call: Call, names: readonly string[]): Reply {
  const { service } = cx.serving;
  const ids = { "x-amzn-requestid": call.requestId, "x-amz-request-id": call.requestId };
  try {
    const output = serve(cx, action, call, names);
    const { headers, body } = service.protocol.encode(call.action, output, call.requestId);
    return {
      status: cx.replyHeaders["content-range"] ? 206 : (action.status ?? 200),
      headers: { ...ids, ...headers, ...cx.replyHeaders },
      body,
    };
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    call.error = error.code;
    if (error.code === errorsOf(service).throttled[1]) call.throttled = true;
    const { headers, body } = service.protocol.encodeError(error, call.requestId);
    return { status: error.status, headers: { ...ids, ...headers, ...error.headers }, body };
  }
}

function serve(cx: Context, action: Action, call: Call, names: readonly string[]) {
  const { world, faults } = cx.serving;
  const needed = permissionsFor(cx, action, call, names);

  const injected = faults.find((fault) => fault.error);
  if (injected?.error) {
    const hit = needed.find(([, arn]) => many(injected.id).some((id) => arn.endsWith(`/${id}`)));
    throw cx.injected(injected.error, ...(hit ?? needed[0] ?? [`sts:${call.action}`, "*"]));
  }
  if (call.action !== UNSIGNED_ACTION) authenticate(cx);
  if (!world.rates.admit(call, action)) throw cx.injected("throttled", call.action, "*");
  cx.iamActions = [...new Set(needed.map(([name]) => name))];
  const denied = needed.find(([name, arn]) => cx.objection(name, arn));
  if (denied && !action.whenDenied) throw cx.denial(...denied);
  return denied ? action.whenDenied : action.run(cx);
}

function authenticate({ serving: { world, service, request, caller, region } }: Context) {
  const token = request.headers["x-amz-security-token"];
  const wrongToken = caller.sessionToken !== undefined && caller.sessionToken !== token;
  if (caller === ANONYMOUS || wrongToken || world.options.disabledRegions.includes(region)) {
    const message = "The security token included in the request is invalid.";
    throw new Refusal(errorsOf(service).unknownKey, message);
  }
  if (Date.now() >= caller.expiresAt) {
    const message = "The security token included in the request is expired";
    throw new Refusal(errorsOf(service).expired, message);
  }
}

function permissionsFor(cx: Context, action: Action, call: Call, names: readonly string[]) {
  const { iam = call.action, iamResource, alsoIam } = action;
  const prefix = iamPrefixOf(cx.serving.service);
  const on = (arns: string[]) => (name: string) =>
    arns.map((arn) => [`${prefix}:${name}`, arn] as const);
  const own = typeof iam === "function" ? iam(call.input) : [iam];
  return [
    ...own.flatMap(on(iamResource ? [iamResource(cx)] : arnsOf(cx, names))),
    ...(alsoIam ? on(arnsOf(cx, names))(alsoIam) : []),
  ];
}

function arnsOf(cx: Context, names: readonly string[]) {
  const kinds = Object.keys(cx.serving.service.kinds ?? {});
  const arns = names.map((name) => (name.startsWith("arn:") ? name : cx.find(kinds, name)?.arn));
  const known = arns.filter((arn) => arn !== undefined);
  return known.length > 0 ? known : ["*"];
}
