import type * as Sdk from "@aws-sdk/client-datasync";
import { ARN, defineKind, defineService, KEYS, PAIRS } from "./machinery/declare";
import { ASCII_ONLY, ASCII_WITHOUT_AT, NO_EMPTY_VALUE } from "./machinery/limits";

const datasync = defineService({
  names: ["datasync"],
  load: () => require("@aws-sdk/client-datasync") as typeof Sdk,
  gone: /^InvalidRequestException:.*not found/,
});

export default [
  defineKind({
    name: "datasync-tasks",
    description: "DataSync tasks",
    list: datasync.list("ListTasks", { MaxResults: 100 }, "Tasks", "NextToken"),
    arn: "datasync:{region}:{account}:task/{id}",
    listedArn: "TaskArn",
    keyElements: ["Name"],
    tagging: datasync.tagging({
      read: ["ListTagsForResource", { ResourceArn: ARN }, "Tags", "NextToken"],
      tag: ["TagResource", { ResourceArn: ARN, Tags: PAIRS }],
      untag: ["UntagResource", { ResourceArn: ARN, Keys: KEYS }],
      limits: {
        maxKeyLength: 256,
        alphabet: ASCII_ONLY,
        keyAlphabet: ASCII_WITHOUT_AT,
        also: NO_EMPTY_VALUE,
      },
    }),
    pulumi: { "datasync/task:Task": { Name: "name" } },
  }),
];
