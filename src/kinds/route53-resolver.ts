import type * as Sdk from "@aws-sdk/client-route53resolver";
import { ARN, defineKind, defineService, KEYS, PAIRS } from "./machinery/declare";

const resolver = defineService({
  names: ["route53resolver"],
  load: () => require("@aws-sdk/client-route53resolver") as typeof Sdk,
  transient: /^InternalServiceErrorException:/,
  final: /^LimitExceededException:/,
});

export default [
  defineKind({
    name: "route53-resolver-endpoints",
    description: "Route 53 Resolver endpoints",
    list: resolver.list(
      "ListResolverEndpoints",
      { MaxResults: 100 },
      "ResolverEndpoints",
      "NextToken",
    ),
    skip: { Status: ["DELETING"] },
    id: "Id",
    arn: "route53resolver:{region}:{account}:resolver-endpoint/{id}",
    listedArn: "Arn",
    keyElements: ["Name"],
    optInParents: { vpcs: "HostVPCId" },
    createdAt: "CreationTime",
    tagging: resolver.tagging({
      read: ["ListTagsForResource", { ResourceArn: ARN }, "Tags", "NextToken"],
      tag: ["TagResource", { ResourceArn: ARN, Tags: PAIRS }],
      untag: ["UntagResource", { ResourceArn: ARN, TagKeys: KEYS }],
    }),
    pulumi: { "route53/resolverEndpoint:ResolverEndpoint": { Name: "name" } },
  }),
];
