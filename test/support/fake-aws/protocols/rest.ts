import type { Protocol, Request, Service } from "../service";
import type { Input } from "../types";
import { JSON_ERRORS, parseJson } from "./json";
import { errorResponse, QUERY_ERRORS } from "./query";
import { parseXml, xmlReply } from "./xml";

const compiled = new Map<string, { path: RegExp; query: [string, string][] }>();

function compile(route: string) {
  const [path = "", query] = route.split("?");
  const source = path.replace(/\{(\w+)\+\}/g, "(?<$1>.+)").replace(/\{(\w+)\}/g, "(?<$1>[^/]+)");
  const result = { path: new RegExp(`^${source}/?$`), query: [...new URLSearchParams(query)] };
  compiled.set(route, result);
  return result;
}

/** The members that the path and query hold, if the request takes this route. */
function membersOnRoute(route: string, request: Request): Input | undefined {
  const { path, query } = compiled.get(route) ?? compile(route);
  const match = path.exec(`${request.method} ${request.path}`);
  if (!match || query.some(([name, value]) => request.query.get(name) !== value)) return undefined;
  const members: Input = {};
  for (const name of request.query.keys()) {
    const values = request.query.getAll(name);
    members[name] = values.length > 1 ? values : values[0];
  }
  for (const [name, value] of Object.entries(match.groups ?? {})) {
    members[name] = decodeURIComponent(value);
  }
  return members;
}

function decoder(parseBody: (text: string) => Input) {
  return (request: Request, actions: Service["actions"]) => {
    for (const [action, { route = "", rawBody }] of Object.entries(actions)) {
      const members = membersOnRoute(route, request);
      if (!members) continue;
      const body = rawBody || request.body.length === 0 ? {} : parseBody(request.body.toString());
      return { action, input: { ...members, ...body } };
    }
    return { action: `${request.method} ${request.path}?${request.query.toString()}`, input: {} };
  };
}

export const restJson: Protocol = {
  errors: {
    ...JSON_ERRORS,
    denied: [403, "AccessDeniedException"],
    throttled: [429, "TooManyRequestsException"],
    expired: [403, "ExpiredTokenException"],
    unknownKey: [403, "UnrecognizedClientException"],
  },
  decode: decoder(parseJson),
  encode: (_action, output) => ({
    headers: { "content-type": "application/json" },
    body: output === undefined ? "" : JSON.stringify(output),
  }),
  encodeError: ({ code, message }) => ({
    headers: { "content-type": "application/json", "x-amzn-errortype": code },
    body: JSON.stringify({ message }),
  }),
};

/** An action gives the whole document, root element included, or the bytes of an object. */
export const restXml: Protocol = {
  errors: QUERY_ERRORS,
  decode: decoder(parseXml),
  encode: (_action, output) =>
    output === undefined || Buffer.isBuffer(output)
      ? { headers: {}, body: output ?? "" }
      : xmlReply(output),
  encodeError: errorResponse,
};
