// The program of every stack. The stack's name is the id of its account.
import * as pulumi from "@pulumi/pulumi";
import { readMapping, TagPolicy } from "pulumi-tag-policy";
import { ENFORCED, ROLES } from "./accounts";

const accountId = pulumi.getStack();
const maxResources = ENFORCED[accountId];

const policy = new TagPolicy("tags", {
  mapping: readMapping("mapping.yaml"),
  regions: "all",
  mode: maxResources === undefined ? "audit" : "enforce",
  maxResources,
  organization: { ...ROLES, accounts: [accountId] },
});

export const { counts, coverage, drift } = policy;
