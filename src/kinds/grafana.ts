import type * as Sdk from "@aws-sdk/client-grafana";
import { ARN, defineKind, defineService, KEYS, MAP } from "./machinery/declare";

const grafana = defineService({
  names: ["grafana", "managedgrafana", "amg"],
  load: () => require("@aws-sdk/client-grafana") as typeof Sdk,
});

export default [
  defineKind({
    name: "grafana-workspaces",
    description: "Managed Grafana workspaces",
    list: grafana.list("ListWorkspaces", { maxResults: 100 }, "workspaces", "nextToken"),
    skip: { status: ["DELETING"] },
    id: "id",
    arn: "grafana:{region}:{account}:/workspaces/{id}",
    keyElements: ["name", "description"],
    createdAt: "created",
    tagging: grafana.tagging({
      read: ["ListTagsForResource", { resourceArn: ARN }, "tags"],
      tag: ["TagResource", { resourceArn: ARN, tags: MAP }],
      untag: ["UntagResource", { resourceArn: ARN, tagKeys: KEYS }],
    }),
    pulumi: { "grafana/workspace:Workspace": { Name: "name", Description: "description?" } },
  }),
];
