export { iamPolicy } from "../src/aws/iam-policy";
export { readMapping } from "./read-mapping";
export { TagPolicy } from "./tag-policy";
export { registerTagTransform } from "./transform";

export type { IamPolicyOptions, PolicyDocument } from "../src/aws/iam-policy";
export type { KindName } from "../src/aws/kinds";
export type { AssumeRole, RetrySettings } from "../src/aws/settings";
export type { Mapping, MappingInput } from "../src/mapping/types";
export type { Counts, TagCoverage } from "../src/reconcile/counts";
export type { TagTransformOptions } from "./transform";
export type { TagPolicyArgs, TagPolicyAws } from "./types";
