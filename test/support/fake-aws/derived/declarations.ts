import type { Service } from "../../../../src/aws/calls/service";
import "../../../../src/kinds";
import { listRequestsOf } from "../../../../src/kinds/machinery/define-kind";
import { DECLARATIONS, type KindSpec } from "../../../../src/kinds/machinery/kind-spec";
import type { Request } from "../../../../src/kinds/machinery/request";

export type Spec = KindSpec<any> & { idFilter?: string };
export type { Request };

export const SPECS = DECLARATIONS as ReadonlyMap<string, Spec>;

export function specOf(kind: string): Spec {
  const spec = SPECS.get(kind);
  if (!spec) throw new Error(`No kind ${kind} is declared`);
  return spec;
}

/** The calls that a kind declares. Fallbacks and its service's own functions can make others. */
export function callsOf(kind: string): Request[] {
  return [...listRequestsOf(kind), ...Object.values(specOf(kind).tagging.requests)];
}

export function sdkOf(service: Service) {
  return service.load() as Record<string, any>;
}

/** The SDK's schema of a call: `[9, namespace, name, traits, input, output]`. Old clients have none. */
export function operationOf({ service, call }: Pick<Request, "service" | "call">) {
  return sdkOf(service)[`${call}$`] as any[] | undefined;
}

/** Sets a value at a path, and makes the objects on the way. */
export function put(holder: Record<string, any>, path: string, value: unknown) {
  const steps = path === "." ? [path] : path.split(".");
  const last = steps.pop()!;
  steps.reduce((inner, step) => (inner[step] ??= {}), holder)[last] = value;
  return holder;
}
