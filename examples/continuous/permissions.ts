import * as aws from "@pulumi/aws";
import * as pulumi from "@pulumi/pulumi";

export function policyOf(...Statement: object[]) {
  return pulumi.jsonStringify({ Version: "2012-10-17", Statement });
}

export function allow(Action: string[], Resource: pulumi.Input<string>) {
  return { Effect: "Allow", Action, Resource };
}

/** A role for an AWS service. Its ARN is known only once every policy is attached. */
export function roleFor(
  name: string,
  Service: string,
  statements: object[],
  documents: object[] = [],
) {
  const role = new aws.iam.Role(name, {
    assumeRolePolicy: policyOf({
      Effect: "Allow",
      Principal: { Service },
      Action: "sts:AssumeRole",
    }),
  });
  const policy = new aws.iam.RolePolicy(name, { role: role.id, policy: policyOf(...statements) });
  // Managed policies, since the actions of many kinds do not fit inline.
  const attachments = documents.map((document, index) => {
    const part = `${name}-${index + 1}`;
    const { arn } = new aws.iam.Policy(part, { policy: JSON.stringify(document) });
    return new aws.iam.RolePolicyAttachment(part, { role: role.id, policyArn: arn });
  });
  return pulumi.all([policy, ...attachments].map(({ id }) => id)).apply(() => role.arn);
}
