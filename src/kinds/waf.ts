import type * as Sdk from "@aws-sdk/client-wafv2";
import { ARN, defineKind, defineService, KEYS, PAIRS } from "./machinery/declare";

const waf = defineService({
  names: ["wafv2"],
  load: () => require("@aws-sdk/client-wafv2") as typeof Sdk,
  transient: /^WAFTagOperation(InternalError)?Exception:/,
  gone: /^WAFNonexistentItemException:/,
});

const regional = waf.list(
  "ListWebACLs",
  { Scope: "REGIONAL", Limit: 100 },
  "WebACLs",
  "NextMarker",
);

export default [
  defineKind({
    name: "waf-web-acls",
    description: "WAF web ACLs; in us-east-1 also those for CloudFront",
    list: {
      requests: regional.requests,
      async *pages(aws) {
        yield* regional.pages(aws);
        if (aws.region === "us-east-1") yield* regional.pages(aws, { Scope: "CLOUDFRONT" });
      },
    },
    // One for CloudFront can have the name of a regional one.
    id: (acl) => `${acl.ARN?.includes(":global/") ? "cloudfront:" : ""}${acl.Name ?? ""}`,
    arn: "wafv2:{region}:{account}:regional/webacl/{id}/*",
    arnPattern: /^arn:[^:]+:wafv2:[^:]*:[^:]*:(regional|global)\/webacl\//,
    listedArn: "ARN",
    resourceType: "wafv2:webacl",
    keyElements: ["Name", "Description"],
    managedBy: ({ Name }) => Name?.startsWith("FMManagedWebACL") && "Firewall Manager",
    tagging: waf.tagging({
      read: [
        "ListTagsForResource",
        { ResourceARN: ARN },
        "TagInfoForResource.TagList",
        "NextMarker",
      ],
      tag: ["TagResource", { ResourceARN: ARN, Tags: PAIRS }],
      untag: ["UntagResource", { ResourceARN: ARN, TagKeys: KEYS }],
    }),
    pulumi: { "wafv2/webAcl:WebAcl": { Name: "name", Description: "description?" } },
  }),
];
