import type * as Sdk from "@aws-sdk/client-sfn";
import { ARN, defineKind, defineService, KEYS, LOWER_PAIRS } from "./machinery/declare";

const sfn = defineService({
  names: ["sfn", "stepfunctions"],
  iamPrefix: "states",
  load: () => require("@aws-sdk/client-sfn") as typeof Sdk,
  gone: /^ResourceNotFound:/,
});

export default [
  defineKind({
    name: "step-functions-state-machines",
    description: "Step Functions state machines",
    list: sfn.list("ListStateMachines", { maxResults: 1000 }, "stateMachines", "nextToken"),
    id: "name",
    arn: "states:{region}:{account}:stateMachine:{id}",
    listedArn: "stateMachineArn",
    keyElements: ["name"],
    createdAt: "creationDate",
    createEvents: { CreateStateMachine: "responseElements.stateMachineArn" },
    createIsRepeatable: true,
    tagging: sfn.tagging({
      read: ["ListTagsForResource", { resourceArn: ARN }, "tags"],
      tag: ["TagResource", { resourceArn: ARN, tags: LOWER_PAIRS }],
      untag: ["UntagResource", { resourceArn: ARN, tagKeys: KEYS }],
    }),
    pulumi: { "sfn/stateMachine:StateMachine": { id: "name" } },
  }),
];
