// What the tests cannot compare with AWS's sources. docs/kinds.md says so for each kind.

/** Only the compiler can check these, as the clients that npm has for them predate schemas. */
export const WITHOUT_SCHEMAS = [
  "acmpca",
  "cloudhsmv2",
  "mwaa",
  "osis",
  "route53resolver",
  "synthetics",
];

/** The reference has no format for these that says enough. These follow the API's models. */
export const OTHER_ARNS: Record<string, string> = {
  "backup-recovery-points": "arn:aws:backup:eu-west-1:111122223333:recovery-point:1eb3b5e7-9eb0",
  "bedrock-custom-models":
    "arn:aws:bedrock:eu-west-1:111122223333:custom-model/amazon.nova-v1:0/a1b2c3d4e5f6",
};
