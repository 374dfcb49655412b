import type * as Sdk from "@aws-sdk/client-route-53";
import { defineKind, defineService, ID, KEYS, PAIRS } from "./machinery/declare";
import type { Tagging } from "./machinery/define-tagging";

const route53 = defineService({
  names: ["route53"],
  endpointId: "ROUTE_53",
  load: () => require("@aws-sdk/client-route-53") as typeof Sdk,
  sharedRate: { perSecond: 5 },
  gone: /^NoSuch(HostedZone|HealthCheck):/,
});

const TOKEN = ["Marker", "NextMarker", "IsTruncated"] as const;

const taggingOf = (ResourceType: Sdk.TagResourceType): Tagging =>
  route53.tagging({
    read: ["ListTagsForResources", { ResourceType, ResourceIds: [ID] }, "ResourceTagSets.Tags"],
    tag: ["ChangeTagsForResource", { ResourceType, ResourceId: ID, AddTags: PAIRS }],
    untag: ["ChangeTagsForResource", { ResourceType, ResourceId: ID, RemoveTagKeys: KEYS }],
    entries: "ResourceTagSets.ResourceId",
    batch: { read: 10, keys: 10 },
  });

/** People, and so their patterns, leave out the final dot. */
const withoutDot = (name = ""): string => name.replace(/\.$/, "");

export default [
  defineKind({
    name: "route53-zones",
    description: "Route 53 hosted zones",
    reach: "global",
    list: route53.list("ListHostedZones", { MaxItems: 100 }, "HostedZones", TOKEN),
    id: ({ Id }) => Id?.replace("/hostedzone/", ""),
    arn: "route53:::hostedzone/{id}",
    keyElements: { Name: ({ Name }) => withoutDot(Name), Comment: "Config.Comment" },
    managedBy: "LinkedService.ServicePrincipal",
    createEvents: { CreateHostedZone: "responseElements.hostedZone.id" },
    tagging: taggingOf("hostedzone"),
    pulumi: {
      "route53/zone:Zone": {
        Name: { input: "name", respell: (name) => withoutDot(name.toLowerCase()) },
        Comment: "comment",
      },
    },
  }),
  defineKind({
    name: "route53-health-checks",
    description: "Route 53 health checks",
    reach: "global",
    list: route53.list("ListHealthChecks", { MaxItems: 100 }, "HealthChecks", TOKEN),
    id: "Id",
    arn: "route53:::healthcheck/{id}",
    keyElements: { DomainName: "HealthCheckConfig.FullyQualifiedDomainName" },
    managedBy: "LinkedService.ServicePrincipal",
    tagging: taggingOf("healthcheck"),
    pulumi: { "route53/healthCheck:HealthCheck": { DomainName: "fqdn?" } },
  }),
];
