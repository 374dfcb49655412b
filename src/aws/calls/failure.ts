import { isThrottlingError, isTransientError } from "@smithy/core/retry";
import { messageOf } from "../../errors";
import type { Fault } from "./aws-error";
import { ForeignReply } from "./foreign-replies";
import { isDenial, isIamDenial, isTagPolicyRefusal } from "./refusals";
import type { Service } from "./service";

/** What one failed attempt means. */
export interface Failure {
  readonly meaning: Fault | "throttled" | "transient" | "contended" | "expired";
  readonly code: string;
  /** `Code: message`, on one line. */
  readonly text: string;
  readonly requestId?: string;
  /** Whether AWS itself answered, so that `text` is in its words. */
  readonly isAnswer?: boolean;
  /** No answer rules out that AWS carried the request out. */
  readonly doubtful: boolean;
  /** The service's host seems not to exist. */
  readonly lacksHost?: boolean;
}

const EXPIRED = /^(ExpiredToken(Exception)?|RequestExpired|TokenRefreshRequired)$/;
/** The SDK knows only a fixed list of such names. */
const THROTTLED = /^\w*Throttl/;
const UNSUBSCRIBED = /^SubscriptionRequired|^OptInRequired:.*needs a subscription/;
/** The ways in which services say that an endpoint lacks an operation. */
const UNSUPPORTED = [
  /^\w*(NotImplemented|MethodNotAllowed|InvalidAction|UnknownOperation)/,
  /^\w+: (Unknown (operation|action)|This operation is unsupported|Access Denied to API Version)/i,
  /(not (currently )?(available|supported)|disabled) (in|for) (this|the [\w -]+) region/i,
  /(not supported for region|API is not available in) /i,
];
const NEVER_SENT = /^(ECONNREFUSED|ENOTFOUND|EAI_AGAIN|EHOSTUNREACH|ENETUNREACH)$|CERT/;
const AWS_HOST = /\.(amazonaws\.(com|com\.cn|eu)|aws|amazonwebservices\.com\.cn)$/;

const FOREIGN_STATUSES: Readonly<Record<number, Failure["meaning"]>> = {
  405: "unsupported",
  429: "throttled",
  500: "transient",
  501: "unsupported",
  502: "transient",
  503: "transient",
  504: "transient",
};

type Thrown = Parameters<typeof isThrottlingError>[0] & {
  code?: unknown;
  Code?: unknown;
  hostname?: unknown;
  reason?: unknown;
};

export function readFailure(
  thrown: unknown,
  service: Service,
  retriedCodes: readonly string[],
): Failure {
  // The SDK's endpoint discovery, which Timestream needs, wraps the real error in one of its own.
  const cause = (thrown as Thrown).reason ?? thrown;
  if (cause instanceof ForeignReply) return foreignFailure(cause, service, retriedCodes);
  const error = cause as Thrown;
  const status = error.$metadata?.httpStatusCode ?? error.$response?.statusCode;
  const systemCode = typeof error.code === "string" ? error.code : undefined;
  const code = status === undefined ? (systemCode ?? error.name) : error.name;
  // After its first line the SDK appends advice for programmers.
  const text = `${code}: ${messageOf(error).split("\n")[0] ?? ""}`;
  const isRetried = [code, error.Code].some((name) => retriedCodes.includes(String(name)));
  const retriedAs = isThrottlingError(error) ? "throttled" : "transient";
  const meaning = isRetried ? retriedAs : meaningOf(error, text, status, service);
  const isInternal = (status ?? 0) >= 500 || (service.transient?.test(text) ?? false);
  const doubtful =
    status === undefined
      ? !NEVER_SENT.test(code)
      : status < 300 || (isInternal && meaning !== "throttled" && meaning !== "contended");
  // The host that is not found may also be the proxy's.
  const lacksHost = code === "ENOTFOUND" && AWS_HOST.test(String(error.hostname));
  const { requestId } = error.$metadata ?? {};
  return { meaning, code, text, requestId, isAnswer: status !== undefined, doubtful, lacksHost };
}

function foreignFailure(
  { name, message, status, isFromProxy }: ForeignReply,
  service: Service,
  retriedCodes: readonly string[],
): Failure {
  const text = `${name}: ${message}`;
  const usual = service.final?.test(text) ? "refused" : FOREIGN_STATUSES[status];
  return {
    meaning: retriedCodes.includes(name) ? "transient" : (usual ?? "unavailable"),
    code: name,
    text,
    doubtful: !isFromProxy && (status < 300 || status >= 500),
    // A proxy does the looking up, and these are what proxies answer when that fails.
    lacksHost: isFromProxy && [404, 500, 502, 503, 504].includes(status),
  };
}

function meaningOf(
  error: Thrown,
  text: string,
  status: number | undefined,
  service: Service,
): Failure["meaning"] {
  if (EXPIRED.test(error.name) && !error.$metadata?.clockSkewCorrected) return "expired";
  if (isTagPolicyRefusal(text)) return "refused";
  if (service.contended?.test(text)) return "contended";
  if (service.gone?.test(text)) return "gone";
  if (service.busy?.test(text)) return "busy";
  if (service.final?.test(text)) return "refused";
  if (isThrottlingError(error) || THROTTLED.test(text) || service.throttled?.test(text))
    return "throttled";
  if (isTransientError(error) || service.transient?.test(text)) return "transient";
  if (isIamDenial(text)) return "denied";
  if (UNSUBSCRIBED.test(text)) return "not-offered";
  if (UNSUPPORTED.some((it) => it.test(text)) || status === 405 || status === 501)
    return "unsupported";
  return isDenial(text) ? "denied" : "refused";
}
