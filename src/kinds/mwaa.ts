import type * as Sdk from "@aws-sdk/client-mwaa";
import { ARN, defineKind, defineService, ID, KEYS, MAP } from "./machinery/declare";
import { NO_EMPTY_VALUE } from "./machinery/limits";

const mwaa = defineService({
  names: ["mwaa"],
  iamPrefix: "airflow",
  load: () => require("@aws-sdk/client-mwaa") as typeof Sdk,
  // The SDK would put `api.` before a custom host too.
  clientOptions: (endpoint) => ({ disableHostPrefix: endpoint !== undefined }),
});

export default [
  defineKind({
    name: "mwaa-environments",
    description: "Managed Airflow environments",
    list: mwaa.list("ListEnvironments", { MaxResults: 25 }, "Environments", "NextToken"),
    id: ".",
    arn: "airflow:{region}:{account}:environment/{id}",
    keyElements: { EnvironmentName: ID },
    tagging: mwaa.tagging({
      read: ["ListTagsForResource", { ResourceArn: ARN }, "Tags"],
      tag: ["TagResource", { ResourceArn: ARN, Tags: MAP }],
      untag: ["UntagResource", { ResourceArn: ARN, tagKeys: KEYS }],
      limits: { also: NO_EMPTY_VALUE },
    }),
    pulumi: { "mwaa/environment:Environment": { id: "name" } },
  }),
];
