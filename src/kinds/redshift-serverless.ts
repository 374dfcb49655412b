import type * as Sdk from "@aws-sdk/client-redshift-serverless";
import { ARN, defineKind, defineService, KEYS, LOWER_PAIRS } from "./machinery/declare";

const serverless = defineService({
  names: ["redshiftserverless"],
  endpointId: "REDSHIFT_SERVERLESS",
  iamPrefix: "redshift-serverless",
  load: () => require("@aws-sdk/client-redshift-serverless") as typeof Sdk,
});

const tagging = serverless.tagging({
  read: ["ListTagsForResource", { resourceArn: ARN }, "tags"],
  tag: ["TagResource", { resourceArn: ARN, tags: LOWER_PAIRS }],
  untag: ["UntagResource", { resourceArn: ARN, tagKeys: KEYS }],
});

export default [
  defineKind({
    name: "redshift-serverless-namespaces",
    description: "Redshift Serverless namespaces",
    list: serverless.list("ListNamespaces", { maxResults: 100 }, "namespaces", "nextToken"),
    skip: { status: ["DELETING"] },
    id: "namespaceName",
    arn: "redshift-serverless:{region}:{account}:namespace/*",
    listedArn: "namespaceArn",
    keyElements: ["namespaceName", "dbName"],
    createdAt: "creationDate",
    tagging,
    pulumi: { "redshiftserverless/namespace:Namespace": { id: "namespaceName", DbName: "dbName" } },
  }),
  defineKind({
    name: "redshift-serverless-workgroups",
    description: "Redshift Serverless workgroups",
    list: serverless.list("ListWorkgroups", { maxResults: 100 }, "workgroups", "nextToken"),
    skip: { status: ["DELETING"] },
    id: "workgroupName",
    arn: "redshift-serverless:{region}:{account}:workgroup/*",
    listedArn: "workgroupArn",
    keyElements: ["workgroupName", "namespaceName"],
    parents: { "redshift-serverless-namespaces": "namespaceName" },
    createdAt: "creationDate",
    tagging,
    pulumi: {
      "redshiftserverless/workgroup:Workgroup": {
        id: "workgroupName",
        NamespaceName: "namespaceName",
      },
    },
  }),
];
