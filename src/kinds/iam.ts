import type * as Sdk from "@aws-sdk/client-iam";
import { ARN, defineKind, defineService, ID, KEYS, PAIRS } from "./machinery/declare";

const iam = defineService({
  names: ["iam"],
  load: () => require("@aws-sdk/client-iam") as typeof Sdk,
  gone: /^NoSuchEntity(Exception)?:/,
  contended: /^ConcurrentModification(Exception)?:/,
  // Too many tags, under a name that the SDK takes for throttling.
  final: /^LimitExceeded(Exception)?:/,
});

/** Their listings have a `Tags` field that stays empty, and the Tagging API is no help. */
const OF_IAM = { reach: "global", unindexed: true } as const;
const TOKEN = ["Marker", "Marker", "IsTruncated"] as const;

export default [
  defineKind({
    ...OF_IAM,
    name: "iam-roles",
    description: "IAM roles",
    list: iam.list("ListRoles", { MaxItems: 1000 }, "Roles", TOKEN),
    id: "RoleName",
    arn: "iam::{account}:role/{id+}",
    listedArn: "Arn",
    keyElements: ["RoleName", "Description", "Path"],
    managedBy: ({ Path = "" }) =>
      (Path.startsWith("/aws-service-role/") && "IAM, as a service-linked role") ||
      (Path.startsWith("/aws-reserved/") && "IAM Identity Center"),
    createdAt: "CreateDate",
    createEvents: { CreateRole: "responseElements.role.roleName" },
    ignoresKeyCase: true,
    tagging: iam.tagging({
      read: ["ListRoleTags", { RoleName: ID }, "Tags", TOKEN],
      tag: ["TagRole", { RoleName: ID, Tags: PAIRS }],
      untag: ["UntagRole", { RoleName: ID, TagKeys: KEYS }],
    }),
    pulumi: { "iam/role:Role": { id: "name", Description: "description?" } },
  }),
  defineKind({
    ...OF_IAM,
    name: "iam-users",
    description: "IAM users",
    list: iam.list("ListUsers", { MaxItems: 1000 }, "Users", TOKEN),
    id: "UserName",
    arn: "iam::{account}:user/{id+}",
    listedArn: "Arn",
    keyElements: ["UserName", "Path"],
    createdAt: "CreateDate",
    createEvents: { CreateUser: "responseElements.user.userName" },
    ignoresKeyCase: true,
    tagging: iam.tagging({
      read: ["ListUserTags", { UserName: ID }, "Tags", TOKEN],
      tag: ["TagUser", { UserName: ID, Tags: PAIRS }],
      untag: ["UntagUser", { UserName: ID, TagKeys: KEYS }],
    }),
    pulumi: { "iam/user:User": { id: "name" } },
  }),
  defineKind({
    ...OF_IAM,
    name: "iam-policies",
    description: "The account's own managed policies",
    list: iam.list("ListPolicies", { Scope: "Local", MaxItems: 1000 }, "Policies", TOKEN),
    id: "PolicyName",
    arn: "iam::{account}:policy/{id+}",
    listedArn: "Arn",
    keyElements: ["PolicyName", "Path"],
    createdAt: "CreateDate",
    createEvents: { CreatePolicy: "responseElements.policy.arn" },
    tagging: iam.tagging({
      read: ["ListPolicyTags", { PolicyArn: ARN }, "Tags", TOKEN],
      tag: ["TagPolicy", { PolicyArn: ARN, Tags: PAIRS }],
      untag: ["UntagPolicy", { PolicyArn: ARN, TagKeys: KEYS }],
    }),
    pulumi: { "iam/policy:Policy": { id: "name" } },
  }),
  defineKind({
    ...OF_IAM,
    name: "iam-instance-profiles",
    description: "IAM instance profiles",
    list: iam.list("ListInstanceProfiles", { MaxItems: 1000 }, "InstanceProfiles", TOKEN),
    id: "InstanceProfileName",
    arn: "iam::{account}:instance-profile/{id+}",
    listedArn: "Arn",
    keyElements: ["InstanceProfileName", "Path"],
    parents: { "iam-roles": "Roles.RoleName" },
    createdAt: "CreateDate",
    createEvents: { CreateInstanceProfile: "requestParameters.instanceProfileName" },
    tagging: iam.tagging({
      read: ["ListInstanceProfileTags", { InstanceProfileName: ID }, "Tags", TOKEN],
      tag: ["TagInstanceProfile", { InstanceProfileName: ID, Tags: PAIRS }],
      untag: ["UntagInstanceProfile", { InstanceProfileName: ID, TagKeys: KEYS }],
    }),
    pulumi: { "iam/instanceProfile:InstanceProfile": { id: "name" } },
  }),
];
