import type { Errors, Protocol, Refusal, Request } from "../service";
import type { Input } from "../types";
import { xmlReply } from "./xml";

export const QUERY_ERRORS: Errors = {
  denied: [403, "AccessDenied"],
  throttled: [400, "Throttling"],
  internal: [500, "InternalFailure"],
  unavailable: [503, "ServiceUnavailable"],
  invalid: [400, "InvalidParameterValue"],
  expired: [403, "ExpiredToken"],
  unknownKey: [403, "InvalidClientTokenId"],
};

/** `Tag.1.Key=a` becomes `{ Tag: [{ Key: "a" }] }`. */
function decodeForm(request: Request, rename: (name: string) => string) {
  const form: Input = {};
  for (const [name, value] of new URLSearchParams(request.body.toString())) {
    const steps = rename(name)
      .split(".")
      .map((step) => (/^\d+$/.test(step) ? Number(step) - 1 : step));
    let holder: Record<string | number, unknown> = form;
    steps.forEach((step, depth) => {
      const next = steps[depth + 1];
      holder[step] ??= next === undefined ? value : typeof next === "number" ? [] : {};
      holder = holder[step] as typeof holder;
    });
  }
  const action = String(form.Action);
  delete form.Action;
  delete form.Version;
  return { action, input: form };
}

export function errorResponse({ status, code, message }: Refusal, RequestId: string) {
  const Error = { Type: status < 500 ? "Sender" : "Receiver", Code: code, Message: message };
  return xmlReply({ ErrorResponse: { Error, RequestId } });
}

export const query: Protocol = {
  errors: QUERY_ERRORS,
  // Lists name their member, as in `Tags.member.1`, which says nothing.
  decode: (request) => decodeForm(request, (name) => name.replace(/\.\w+(\.\d+)/g, "$1")),
  encode: (action, output, RequestId) =>
    xmlReply({
      [`${action}Response`]: { [`${action}Result`]: output ?? {}, ResponseMetadata: { RequestId } },
    }),
  encodeError: errorResponse,
};

export const ec2Query: Protocol = {
  errors: {
    ...QUERY_ERRORS,
    denied: [403, "UnauthorizedOperation"],
    throttled: [503, "RequestLimitExceeded"],
    internal: [500, "InternalError"],
    unavailable: [503, "Unavailable"],
    expired: [400, "RequestExpired"],
    unknownKey: [401, "AuthFailure"],
  },
  decode: (request) => decodeForm(request, (name) => name),
  encode: (action, output, requestId) =>
    xmlReply({ [`${action}Response`]: { requestId, ...(output ?? { return: true }) } }),
  encodeError: ({ code, message }, RequestID) =>
    xmlReply({ Response: { Errors: { Error: { Code: code, Message: message } }, RequestID } }),
};
