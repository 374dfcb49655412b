// The program of every stack. The stack's name picks the account.
import * as pulumi from "@pulumi/pulumi";
import { readMapping, TagPolicy } from "pulumi-tag-policy";
import { ROLE_NAME, WAVES } from "./accounts";

const account = WAVES.flat().find(({ stack }) => stack === pulumi.getStack());
if (!account) throw new pulumi.RunError(`Add the stack ${pulumi.getStack()} to accounts.ts.`);

const policy = new TagPolicy("tags", {
  mapping: readMapping("mapping.yaml"),
  regions: "all",
  mode: account.mode,
  maxResources: account.maxResources,
  aws: {
    assumeRoles: [{ roleArn: `arn:aws:iam::${account.id}:role/${ROLE_NAME}` }],
    allowedAccountIds: [account.id],
  },
});

export const { counts, coverage, drift } = policy;
