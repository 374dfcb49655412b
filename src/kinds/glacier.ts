import type * as Sdk from "@aws-sdk/client-glacier";
import { defineKind, defineService, ID, KEYS, MAP } from "./machinery/declare";
import { ASCII_ONLY } from "./machinery/limits";

const glacier = defineService({
  names: ["glacier"],
  load: () => require("@aws-sdk/client-glacier") as typeof Sdk,
  final: /^LimitExceededException:/,
});

export default [
  defineKind({
    name: "glacier-vaults",
    description: "S3 Glacier vaults",
    list: glacier.list("ListVaults", { accountId: "-" }, "VaultList", ["marker", "Marker"]),
    noneIf: /^NoLongerSupportedException/,
    id: "VaultName",
    arn: "glacier:{region}:{account}:vaults/{id}",
    listedArn: "VaultARN",
    keyElements: ["VaultName"],
    createdAt: "CreationDate",
    tagging: glacier.tagging({
      read: ["ListTagsForVault", { accountId: "-", vaultName: ID }, "Tags"],
      tag: ["AddTagsToVault", { accountId: "-", vaultName: ID, Tags: MAP }],
      untag: ["RemoveTagsFromVault", { accountId: "-", vaultName: ID, TagKeys: KEYS }],
      limits: { alphabet: ASCII_ONLY },
    }),
    pulumi: { "glacier/vault:Vault": { id: "name" } },
  }),
];
