import { awsJson } from "../protocols/json";
import { CREATED_SECONDS, Refusal, type Service } from "../service";
import type { FakeAws } from "../types";

const KIND = "organization";

/** Puts the account into an organization, with this effective tag policy or with none. */
export function joinOrganization(aws: FakeAws, policy?: object, account?: string): void {
  aws.add({ kind: KIND, id: "o-exampleorgid", account, extra: { policy } });
}

export const organizations: Service = {
  name: "organizations" as Service["name"],
  protocol: awsJson("1.1"),
  errors: {
    throttled: [400, "TooManyRequestsException"],
    invalid: [400, "InvalidInputException"],
    internal: [500, "ServiceException"],
  },
  kinds: {
    [KIND]: {
      arn: ({ account, id }) => `organizations::${account}:organization/${id}`,
      global: true,
      unindexed: true,
      gone: () =>
        new Refusal(
          [400, "AWSOrganizationsNotInUseException"],
          "Your account is not a member of an organization.",
        ),
    },
  },
  actions: {
    DescribeEffectivePolicy: {
      run(cx) {
        const { PolicyType } = cx.input;
        if (PolicyType !== "TAG_POLICY") throw cx.invalid("The fake has only tag policies");
        const policy = cx.get(KIND, "o-exampleorgid").extra?.policy;
        if (!policy) {
          throw new Refusal([400, "EffectivePolicyNotFoundException"], "No policy of this type.");
        }
        return {
          EffectivePolicy: {
            PolicyContent: JSON.stringify(policy),
            LastUpdatedTimestamp: CREATED_SECONDS,
            TargetId: cx.account,
            PolicyType,
          },
        };
      },
    },
  },
};
