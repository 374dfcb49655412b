import * as pulumi from "@pulumi/pulumi";

export interface Message {
  /** A `status` is shown while it is the latest, and stays out of Diagnostics. */
  readonly level: "status" | "info" | "warning";
  readonly text: string;
  readonly urn: string;
}

/** Keeps the order of messages, never rejects, and resolves once the message is delivered. */
export type Log = (message: Message) => Promise<void>;

/**
 * What a provider prints belongs to no resource, has no severity and stays for good. The engine's
 * own log has all three, and its address is the provider's last argument. Without it, Pulumi prints.
 */
export function engineLog(): Log {
  const address = process.argv.at(-1) ?? "";
  if (/^127\.0\.0\.1:\d+$/.test(address) && !pulumi.runtime.hasEngine()) {
    pulumi.runtime.resetOptions(pulumi.getProject(), pulumi.getStack(), -1, address, "", false, "");
  }
  const resources = new Map<string, pulumi.Resource>();
  return ({ level, text, urn }) => {
    const resource = resources.get(urn) ?? new pulumi.DependencyResource(urn);
    resources.set(urn, resource);
    const send = level === "warning" ? pulumi.log.warn : pulumi.log.info;
    return send(text, resource, undefined, level === "status");
  };
}
