import type * as Sdk from "@aws-sdk/client-workspaces";
import { defineKind, defineService, ID, KEYS, PAIRS } from "./machinery/declare";

const workspaces = defineService({
  names: ["workspaces"],
  load: () => require("@aws-sdk/client-workspaces") as typeof Sdk,
});

export default [
  defineKind({
    name: "workspaces",
    description: "WorkSpaces",
    list: workspaces.list("DescribeWorkspaces", { Limit: 25 }, "Workspaces", "NextToken"),
    skip: { State: ["TERMINATING", "TERMINATED"] },
    id: "WorkspaceId",
    arn: "workspaces:{region}:{account}:workspace/{id}",
    keyElements: ["UserName", "ComputerName"],
    tagging: workspaces.tagging({
      read: ["DescribeTags", { ResourceId: ID }, "TagList"],
      tag: ["CreateTags", { ResourceId: ID, Tags: PAIRS }],
      untag: ["DeleteTags", { ResourceId: ID, TagKeys: KEYS }],
      limits: { maxKeyLength: 127, maxValueLength: 255 },
    }),
    pulumi: { "workspaces/workspace:Workspace": { UserName: "userName" } },
  }),
];
