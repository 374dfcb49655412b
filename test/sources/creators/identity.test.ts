import { callerOf } from "../../../src/sources/creators/identity";
import { parseRecord } from "../../../src/sources/creators/record";
import { runInstances, session, user } from "../../support/trail";

const SSO = "AWSReservedSSO_Admin_0123456789abcdef";
const BY_STACK = { invokedBy: "cloudformation.amazonaws.com" };
const BY_SCALING = { invokedBy: "autoscaling.amazonaws.com" };

test.each([
  ["a source identity", session("ci", "x", { sessionContext: { sourceIdentity: "bo" } }), "bo"],
  ["an IAM user", user("ada"), "ada"],
  ["Identity Center", session(SSO, "ada@example.com"), "ada@example.com"],
  ["a role of people", session("okta-dev", "cy"), "cy"],
  ["any other role", session("deploy", "aws-go-sdk-123"), "deploy"],
  ["a role without an issuer", session("web", "i-0abc", { sessionContext: null }), "web"],
  ["a stack, for a user", { ...user("ada"), ...BY_STACK }, "ada"],
  ["a stack, for a person's session", session(SSO, "ada", BY_STACK), "ada"],
  ["a stack's role", session("stack-role", "AWSCloudFormation", BY_STACK), "stack-role"],
  ["root", { type: "Root", arn: "arn:aws:iam::1:root", userName: "alias" }, "root"],
  ["a federated user", { type: "FederatedUser", arn: "arn:aws:sts::1:federated-user/di" }, "di"],
  ["a service", { type: "AWSService", ...BY_SCALING }, undefined],
  ["a service as root", { type: "Root", ...BY_SCALING }, undefined],
  ["a service-linked role", session("AWSServiceRoleForAutoScaling", "AutoScaling"), undefined],
  [
    "a service's role",
    session("eb", "x", { invokedBy: "elasticbeanstalk.amazonaws.com" }),
    undefined,
  ],
  ["another account", { type: "AWSAccount", accountId: "999988887777" }, undefined],
  ["no identity", null, undefined],
])("the creator behind %s", (_, userIdentity, name) => {
  const record = parseRecord(runInstances([], { userIdentity }));
  expect(callerOf(record.userIdentity, (role) => role.startsWith("okta-"))).toEqual(
    name ? { name } : { unknown: expect.any(String) },
  );
});
