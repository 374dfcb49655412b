import type * as Sdk from "@aws-sdk/client-vpc-lattice";
import { ARN, defineKind, defineService, KEYS, MAP } from "./machinery/declare";

const lattice = defineService({
  names: ["vpclattice"],
  endpointId: "VPC_LATTICE",
  iamPrefix: "vpc-lattice",
  load: () => require("@aws-sdk/client-vpc-lattice") as typeof Sdk,
});

export default [
  defineKind({
    name: "vpc-lattice-services",
    description: "VPC Lattice services that the account owns",
    list: lattice.list("ListServices", { maxResults: 100 }, "items", "nextToken"),
    skip: { status: ["DELETE_IN_PROGRESS"] },
    id: "id",
    arn: "vpc-lattice:{region}:{account}:service/{id}",
    listedArn: "arn",
    keyElements: ["name"],
    createdAt: "createdAt",
    tagging: lattice.tagging({
      read: ["ListTagsForResource", { resourceArn: ARN }, "tags"],
      tag: ["TagResource", { resourceArn: ARN, tags: MAP }],
      untag: ["UntagResource", { resourceArn: ARN, tagKeys: KEYS }],
    }),
    pulumi: { "vpclattice/service:Service": { Name: "name" } },
  }),
];
