import type { Errors, Protocol } from "../service";
import type { Input } from "../types";

export const JSON_ERRORS: Errors = {
  denied: [400, "AccessDeniedException"],
  throttled: [400, "ThrottlingException"],
  internal: [500, "InternalFailure"],
  unavailable: [503, "ServiceUnavailableException"],
  invalid: [400, "ValidationException"],
  expired: [400, "ExpiredTokenException"],
  unknownKey: [400, "UnrecognizedClientException"],
};

export function parseJson(text: string): Input {
  return JSON.parse(text || "{}") as Input;
}

export function awsJson(version: "1.0" | "1.1"): Protocol {
  const headers = { "content-type": `application/x-amz-json-${version}` };
  return {
    errors: JSON_ERRORS,
    decode: (request) => ({
      action: String(request.headers["x-amz-target"]).replace(/.*\./, ""),
      input: parseJson(request.body.toString()),
    }),
    encode: (_action, output) => ({ headers, body: JSON.stringify(output ?? {}) }),
    encodeError: ({ code, message }) => ({
      headers,
      body: JSON.stringify({ __type: code, message }),
    }),
  };
}
