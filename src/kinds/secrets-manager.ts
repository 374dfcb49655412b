import type * as Sdk from "@aws-sdk/client-secrets-manager";
import { ARN, defineKind, defineService, KEYS, PAIRS } from "./machinery/declare";

const secretsManager = defineService({
  names: ["secretsmanager"],
  endpointId: "SECRETS_MANAGER",
  load: () => require("@aws-sdk/client-secrets-manager") as typeof Sdk,
  rates: { TagResource: { perSecond: 50 }, UntagResource: { perSecond: 50 } },
  gone: /^ResourceNotFoundException:|marked for deletion/,
});

export default [
  defineKind({
    name: "secrets",
    description: "Secrets Manager secrets",
    list: secretsManager.list("ListSecrets", { MaxResults: 100 }, "SecretList", "NextToken"),
    id: "Name",
    arn: "secretsmanager:{region}:{account}:secret:{id+}",
    listedArn: "ARN",
    keyElements: ["Name", "Description"],
    tags: "Tags",
    // A replica takes its tags from its primary.
    managedBy: ({ OwningService, PrimaryRegion: home }, aws) =>
      OwningService ?? (home && home !== aws.region && "Secrets Manager, as a replica"),
    createdAt: "CreatedDate",
    createEvents: { CreateSecret: "requestParameters.name" },
    tagging: secretsManager.tagging({
      read: ["DescribeSecret", { SecretId: ARN }, "Tags"],
      tag: ["TagResource", { SecretId: ARN, Tags: PAIRS }],
      untag: ["UntagResource", { SecretId: ARN, TagKeys: KEYS }],
    }),
    pulumi: { "secretsmanager/secret:Secret": { id: "name", Description: "description?" } },
  }),
];
