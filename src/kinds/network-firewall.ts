import type * as Sdk from "@aws-sdk/client-network-firewall";
import { ARN, defineKind, defineService, KEYS, PAIRS } from "./machinery/declare";

const firewall = defineService({
  names: ["networkfirewall"],
  endpointId: "NETWORK_FIREWALL",
  iamPrefix: "network-firewall",
  load: () => require("@aws-sdk/client-network-firewall") as typeof Sdk,
});

export default [
  defineKind({
    name: "network-firewalls",
    description: "Network Firewall firewalls",
    list: firewall.list("ListFirewalls", { MaxResults: 100 }, "Firewalls", "NextToken"),
    id: "FirewallName",
    arn: "network-firewall:{region}:{account}:firewall/{id}",
    listedArn: "FirewallArn",
    keyElements: ["FirewallName"],
    // The listing does not give a firewall's type, but an internet gateway firewall's ARN shows it.
    managedBy: ({ FirewallName, FirewallArn }) =>
      FirewallArn?.includes(":firewall/") === false
        ? "Network Security Manager"
        : FirewallName?.startsWith("FMManaged") && "Firewall Manager",
    tagging: firewall.tagging({
      read: ["ListTagsForResource", { ResourceArn: ARN }, "Tags", "NextToken"],
      tag: ["TagResource", { ResourceArn: ARN, Tags: PAIRS }],
      untag: ["UntagResource", { ResourceArn: ARN, TagKeys: KEYS }],
    }),
    pulumi: { "networkfirewall/firewall:Firewall": { id: "name" } },
  }),
];
