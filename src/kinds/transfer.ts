import type * as Sdk from "@aws-sdk/client-transfer";
import { ARN, defineKind, defineService, KEYS, PAIRS } from "./machinery/declare";

const transfer = defineService({
  names: ["transfer"],
  load: () => require("@aws-sdk/client-transfer") as typeof Sdk,
});

export default [
  defineKind({
    name: "transfer-servers",
    description: "Transfer Family servers",
    list: transfer.list("ListServers", { MaxResults: 1000 }, "Servers", "NextToken"),
    id: "ServerId",
    arn: "transfer:{region}:{account}:server/{id}",
    listedArn: "Arn",
    keyElements: [],
    tagging: transfer.tagging({
      read: ["ListTagsForResource", { Arn: ARN }, "Tags", "NextToken"],
      tag: ["TagResource", { Arn: ARN, Tags: PAIRS }],
      untag: ["UntagResource", { Arn: ARN, TagKeys: KEYS }],
    }),
    pulumi: { "transfer/server:Server": {} },
  }),
];
