// From a cost file to a bill in which every taggable dollar has a team. docs/costs.md has the steps.
//
//   pulumi config set costs s3://my-exports/focus     # in place of the made-up bill.csv
import * as pulumi from "@pulumi/pulumi";
import { readMapping, TagPolicy } from "pulumi-tag-policy";

const policy = new TagPolicy("tags", {
  mapping: readMapping("mapping.yaml"),
  costs: new pulumi.Config().get("costs") ?? "bill.csv",
});

export const { allocation, counts, coverage } = policy;
