import type { Fight } from "../journal/fights";
import type { Controller } from "../plan/controllers";
import { groupBy } from "../lists";
import { distinct } from "../words";
import { quoted } from "./printable";

const OR_EXCLUDE = "or exclude these resources in the mapping";

const CURES: Record<Controller, (keys: readonly string[]) => string> = {
  "load-balancer-controller": (keys) =>
    `Load balancer controller: --external-managed-tags=${keys.join(",")} (Helm: externalManagedTags), ` +
    "and take them out of --default-tags and the annotations",
  "eks-auto-mode": () =>
    `EKS Auto Mode: put the tags in the Service's annotations or in IngressClassParams, ${OR_EXCLUDE}`,
  crossplane: () =>
    `Crossplane cannot ignore tags: put them in spec.forProvider.tags, ${OR_EXCLUDE}`,
  ack: () => `ACK cannot ignore tags: put them in the resource's spec, ${OR_EXCLUDE}`,
  "cluster-api": () => `Cluster API cannot ignore tags: put them in additionalTags, ${OR_EXCLUDE}`,
};

/** What ends these fights: for the controller whose keys a resource carries, else for IaC tools. */
export function curesFor(fights: readonly Fight[], mostKeys = Infinity): string[] {
  return groupBy(fights, ({ controller }) => controller ?? "").flatMap((group) => {
    const keys = distinct(group.map(({ change }) => change.key))
      .sort()
      .slice(0, mostKeys);
    const { controller } = group[0];
    if (controller) return CURES[controller](keys);
    const list = `[${keys.map(quoted).join(", ")}]`;
    return [
      `Pulumi stack config:     aws:ignoreTags: { "keys": ${list} }`,
      // In a Terraform string, `${` and `%{` start a template unless the sign is doubled.
      `Terraform aws provider:  ignore_tags { keys = ${list.replace(/([$%])\{/g, "$1$1{")} }`,
    ];
  });
}
