import * as aws from "@pulumi/aws";
import * as pulumi from "@pulumi/pulumi";
import { iamPolicy, type IamPolicyOptions } from "pulumi-tag-policy";

const config = new pulumi.Config();
const ISSUER = "token.actions.githubusercontent.com";

/** A role with just what the policy needs, for the repository's workflows that run on `triggers`. */
export function ciRole(
  access: "read" | "write",
  triggers: string[],
  needs: Omit<IamPolicyOptions, "access">,
) {
  const name = `tag-policy-${access}`;
  const role = new aws.iam.Role(name, {
    name,
    assumeRolePolicy: JSON.stringify({
      Version: "2012-10-17",
      Statement: [
        {
          Effect: "Allow",
          Principal: { Federated: config.require("oidcProviderArn") },
          Action: "sts:AssumeRoleWithWebIdentity",
          Condition: {
            StringEquals: {
              [`${ISSUER}:aud`]: "sts.amazonaws.com",
              [`${ISSUER}:sub`]: triggers.map((it) => `repo:${config.require("repository")}:${it}`),
            },
          },
        },
      ],
    }),
  });
  new aws.iam.RolePolicy(name, {
    role: role.name,
    policy: JSON.stringify(iamPolicy({ ...needs, access })),
  });
  return role;
}
