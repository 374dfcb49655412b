import type * as Sdk from "@aws-sdk/client-servicediscovery";
import { ARN, defineKind, defineService, KEYS, PAIRS } from "./machinery/declare";

const cloudMap = defineService({
  names: ["servicediscovery"],
  load: () => require("@aws-sdk/client-servicediscovery") as typeof Sdk,
});

export default [
  defineKind({
    name: "cloud-map-namespaces",
    description: "Cloud Map namespaces that the account owns",
    list: cloudMap.list("ListNamespaces", { MaxResults: 100 }, "Namespaces", "NextToken"),
    id: "Id",
    arn: "servicediscovery:{region}:{account}:namespace/{id}",
    listedArn: "Arn",
    keyElements: ["Name", "Description"],
    createdAt: "CreateDate",
    tagging: cloudMap.tagging({
      read: ["ListTagsForResource", { ResourceARN: ARN }, "Tags"],
      tag: ["TagResource", { ResourceARN: ARN, Tags: PAIRS }],
      untag: ["UntagResource", { ResourceARN: ARN, TagKeys: KEYS }],
    }),
    pulumi: {
      "servicediscovery/httpNamespace:HttpNamespace": { Name: "name", Description: "description?" },
      "servicediscovery/privateDnsNamespace:PrivateDnsNamespace": {
        Name: "name",
        Description: "description?",
      },
      "servicediscovery/publicDnsNamespace:PublicDnsNamespace": {
        Name: "name",
        Description: "description?",
      },
    },
  }),
];
