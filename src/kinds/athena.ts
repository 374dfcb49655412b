import type * as Sdk from "@aws-sdk/client-athena";
import { ARN, defineKind, defineService, KEYS, PAIRS } from "./machinery/declare";

const athena = defineService({
  names: ["athena"],
  load: () => require("@aws-sdk/client-athena") as typeof Sdk,
  gone: /^ResourceNotFoundException:|^InvalidRequestException:.*not found/,
});

export default [
  defineKind({
    name: "athena-workgroups",
    description: "Athena workgroups",
    list: athena.list("ListWorkGroups", { MaxResults: 50 }, "WorkGroups", "NextToken"),
    id: "Name",
    arn: "athena:{region}:{account}:workgroup/{id}",
    keyElements: ["Name", "Description"],
    createdAt: "CreationTime",
    tagging: athena.tagging({
      read: ["ListTagsForResource", { ResourceARN: ARN }, "Tags", "NextToken"],
      tag: ["TagResource", { ResourceARN: ARN, Tags: PAIRS }],
      untag: ["UntagResource", { ResourceARN: ARN, TagKeys: KEYS }],
    }),
    pulumi: { "athena/workgroup:Workgroup": { id: "name", Description: "description?" } },
  }),
];
