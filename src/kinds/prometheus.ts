import type * as Sdk from "@aws-sdk/client-amp";
import { ARN, defineKind, defineService, KEYS, MAP } from "./machinery/declare";

const prometheus = defineService({
  names: ["amp", "prometheus", "prometheusservice"],
  iamPrefix: "aps",
  load: () => require("@aws-sdk/client-amp") as typeof Sdk,
});

export default [
  defineKind({
    name: "prometheus-workspaces",
    description: "Managed Prometheus workspaces",
    list: prometheus.list("ListWorkspaces", { maxResults: 1000 }, "workspaces", "nextToken"),
    skip: { "status.statusCode": ["DELETING"] },
    id: "workspaceId",
    arn: "aps:{region}:{account}:workspace/{id}",
    listedArn: "arn",
    keyElements: ["alias"],
    createdAt: "createdAt",
    tagging: prometheus.tagging({
      read: ["ListTagsForResource", { resourceArn: ARN }, "tags"],
      tag: ["TagResource", { resourceArn: ARN, tags: MAP }],
      untag: ["UntagResource", { resourceArn: ARN, tagKeys: KEYS }],
    }),
    pulumi: { "amp/workspace:Workspace": { Alias: "alias?" } },
  }),
];
