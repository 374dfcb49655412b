import type { Context } from "../context";
import { awsJson } from "../protocols/json";
import { CREATED_SECONDS, Refusal, type Service } from "../service";
import type { FakeAws } from "../types";

const KIND = "organization";

/** Puts the account into an organization, with this effective tag policy or with none. */
export function joinOrganization(aws: FakeAws, policy?: object, account?: string): void {
  aws.add({ kind: KIND, id: "o-exampleorgid", account, extra: { policy } });
}

export interface Member {
  readonly id: string;
  readonly name: string;
  /** Names from the root, such as `Workloads/Prod`. Default: the root. */
  readonly ou?: string;
  readonly state?: string;
  readonly tags?: Record<string, string>;
}

export interface Directory {
  readonly id?: string;
  /** A test may change the list while it runs. */
  readonly members: Member[];
  readonly ouTags?: Record<string, Record<string, string>>;
}

/** Makes `account`, by default the fake's own, the management account of these members. */
export function manageOrganization(aws: FakeAws, directory: Directory, account?: string): void {
  aws.add({ kind: KIND, id: "o-exampleorgid", account, extra: { directory } });
}

const ROOT = "r-root";
export const ouId = (path = "") => (path ? `ou-root-${Buffer.from(path).toString("hex")}` : ROOT);
const pathOf = (id: string) => Buffer.from(id.slice("ou-root-".length), "hex").toString();
const parentOf = (path: string) => path.split("/").slice(0, -1).join("/");
const unitAt = (path: string) => ({ Id: ouId(path), Name: path.split("/").at(-1) });

/** Only the management account may read it. */
function directoryOf(cx: Context, action: string): Directory {
  const directory = cx.get(KIND, "o-exampleorgid").extra?.directory;
  if (!directory) throw cx.denial(`organizations:${action}`, "*");
  return directory as Directory;
}

/** Each page of items comes after an empty one with a token, as AWS may send. */
function listing(name: string, member: string, itemsOf: (it: Directory, input) => object[]) {
  const run = (cx: Context) => {
    const all = itemsOf(directoryOf(cx, name), cx.input);
    const { NextToken } = cx.input;
    if (!NextToken && cx.world.options.pageSize < 20)
      return { [member]: [], NextToken: "page-0-0" };
    const paging = { token: "NextToken", size: "MaxResults", max: 20, most: 20 };
    const { items, next } = cx.pageOfLists([all], paging);
    return { [member]: items, NextToken: next };
  };
  return { [name]: { run } };
}

const asAccount = ({ id, name, state = "ACTIVE" }: Member) => ({
  Id: id,
  Name: name,
  State: state,
});

function ouPathsOf({ members }: Directory) {
  const above = (path = ""): string[] => (path ? [path, ...above(parentOf(path))] : []);
  return [...new Set(members.flatMap(({ ou }) => above(ou)))];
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
    DescribeOrganization: {
      run: (cx) => ({
        Organization: { Id: directoryOf(cx, "DescribeOrganization").id ?? "o-exampleorgid" },
      }),
    },
    DescribeOrganizationalUnit: {
      run: (cx) => ({ OrganizationalUnit: unitAt(pathOf(cx.input.OrganizationalUnitId)) }),
    },
    ...listing("ListAccounts", "Accounts", ({ members }) => members.map(asAccount)),
    ...listing("ListRoots", "Roots", () => [{ Id: ROOT }]),
    ...listing("ListAccountsForParent", "Accounts", ({ members }, { ParentId }) =>
      members.filter(({ ou }) => ouId(ou) === ParentId).map(asAccount),
    ),
    ...listing("ListOrganizationalUnitsForParent", "OrganizationalUnits", (it, { ParentId }) =>
      ouPathsOf(it)
        .filter((path) => ouId(parentOf(path)) === ParentId)
        .map(unitAt),
    ),
    ...listing("ListParents", "Parents", ({ members }, { ChildId }) => {
      const member = members.find(({ id }) => id === ChildId);
      const Id = ouId(member ? member.ou : parentOf(pathOf(ChildId)));
      return [{ Id, Type: Id === ROOT ? "ROOT" : "ORGANIZATIONAL_UNIT" }];
    }),
    ...listing("ListTagsForResource", "Tags", ({ members, ouTags }, { ResourceId }) => {
      const member = members.find(({ id }) => id === ResourceId);
      const tags = member ? member.tags : ouTags?.[pathOf(ResourceId)];
      return Object.entries(tags ?? {}).map(([Key, Value]) => ({ Key, Value }));
    }),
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
