import type * as Sdk from "@aws-sdk/client-kms";
import { defineKind, defineService, ID, KEY, KEYS, VALUE } from "./machinery/declare";

const kms = defineService({
  names: ["kms"],
  load: () => require("@aws-sdk/client-kms") as typeof Sdk,
  rates: { TagResource: { perSecond: 10 }, UntagResource: { perSecond: 10 } },
  busy: /^KMSInvalidStateException:/,
  // Too many tags, under a name that the SDK takes for throttling.
  final: /^LimitExceededException:/,
});

export default [
  defineKind({
    name: "kms-keys",
    description: "KMS keys, but for those pending deletion",
    list: kms.described(kms.list("ListKeys", { Limit: 1000 }, "Keys", ["Marker", "NextMarker"]), [
      "DescribeKey",
      { KeyId: ID },
      "KeyMetadata",
    ]),
    skip: { KeyState: ["PendingDeletion", "PendingReplicaDeletion"] },
    id: "KeyId",
    arn: "kms:{region}:{account}:key/{id}",
    listedArn: "KeyArn",
    keyElements: ["Description"],
    managedBy: ({ KeyManager }) => KeyManager === "AWS" && "KMS",
    createdAt: "CreationDate",
    createEvents: { CreateKey: "responseElements.keyMetadata.arn" },
    tagging: kms.tagging({
      read: ["ListResourceTags", { KeyId: ID }, "Tags", ["Marker", "NextMarker"]],
      tag: ["TagResource", { KeyId: ID, Tags: [{ TagKey: KEY, TagValue: VALUE }] }],
      untag: ["UntagResource", { KeyId: ID, TagKeys: KEYS }],
    }),
    pulumi: {
      "kms/key:Key": { Description: "description" },
      "kms/externalKey:ExternalKey": { Description: "description" },
      "kms/replicaKey:ReplicaKey": { Description: "description" },
    },
  }),
];
