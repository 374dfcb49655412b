export { iamPolicies, iamPolicy } from "../src/run/iam-policy";
export { organizationAccounts } from "./resource/organization-accounts";
export { readMapping } from "./resource/read-mapping";
export { TagPolicy } from "./resource/tag-policy";
export { registerTagTransform } from "./transform";

export type { IamPolicyOptions, PolicyDocument } from "../src/run/iam-policy";
export type { OrganizationAccountsOptions } from "../src/run/organization-accounts";
export type { KindName } from "../src/kinds";
export type { AssumeRole, RetrySettings } from "../src/aws/identity/settings";
export type { Mapping, MappingInput } from "../src/mapping/types";
export type { Counts, TagCoverage } from "../src/apply/counts";
export type { TagTransformOptions } from "./transform";
export type { TagAllocation } from "./resource/outcome";
export type { TagPolicyArgs, TagPolicyAws } from "./resource/types";
