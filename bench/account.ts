import type { FakeAws, Place } from "../test/support/fake-aws";
import { idFor } from "../test/support/fake-aws/derived/samples";
import { manageOrganization } from "../test/support/fake-aws/services/organizations";
import { FILLED } from "./custodian-kinds";

/** The job: every resource must have an `env` tag. */
export const JOB = { key: "env", value: "unknown" };
export const MAPPING = { defaults: { [JOB.key]: JOB.value } };

const OTHER_SIX = [
  "rds-instances",
  "rds-clusters",
  "redshift-clusters",
  "cloudfront-distributions",
  "elasticbeanstalk-environments",
  "elasticsearch",
];
const FURTHER = [...FILLED.keys()];

export interface Account extends Place {
  readonly size: number;
  /** `drifted`: each has three tags, but every hundredth lacks `env`. `untagged`: none has any. */
  readonly state: "drifted" | "untagged";
  /** Half of the resources are of further kinds, the same number of each. */
  readonly allKinds?: boolean;
}

/** Half log groups, 30% instances, 10% buckets, and 10% the other six kinds. */
function kindAt(n: number, size: number) {
  if (n >= size) return FURTHER[n % FURTHER.length]!;
  if (n < size * 0.5) return "cloudwatch-groups";
  if (n < size * 0.8) return "ec2-instances";
  if (n < size * 0.9) return "s3-buckets";
  return OTHER_SIX[Math.floor(((n - size * 0.9) / (size * 0.1)) * OTHER_SIX.length)]!;
}

function idOf(kind: string, n: number, region: string) {
  if (FILLED.has(kind)) return idFor(kind, `app-${region}-${String(n).padStart(5, "0")}`);
  if (kind === "ec2-instances") return `i-${n.toString(16).padStart(17, "0")}`;
  if (kind === "cloudfront-distributions")
    return `E${region}${n}`.replaceAll("-", "").toUpperCase();
  return `${kind === "cloudwatch-groups" ? "/service/" : ""}app-${n}-${region}`;
}

export const ROLE = "tag-policy";
export const roleIn = (account: string) => `arn:aws:iam::${account}:role/${ROLE}`;

/** Makes the fake's own account manage this many members, each with the role. Gives their ids. */
export function addMembers(aws: FakeAws, count: number) {
  const ids = Array.from({ length: count }, (_, n) => String(200_000_000_000 + n));
  manageOrganization(aws, { members: ids.map((id) => ({ id, name: `account-${id}` })) });
  for (const id of ids) aws.addRole(roleIn(id));
  return ids;
}

/** Adds the resources, and gives those that lack the tag. */
export function fill(aws: FakeAws, shape: Account) {
  const { size, state, allKinds, account, region = "us-east-1" } = shape;
  // Bucket names are unique across accounts.
  const place = account ? `${region}-${account}` : region;
  const resources = Array.from({ length: size }, (_, n) => {
    const kind = kindAt(n, allKinds ? size / 2 : size);
    const others = { team: `team-${n % 12}`, service: `service-${n % 150}` };
    const drifted = n % 100 === 50 ? others : { ...others, [JOB.key]: n % 3 ? "prd" : "dev" };
    const tags = state === "drifted" ? drifted : {};
    return aws.add({ kind, id: idOf(kind, n, place), account, region, tags });
  });
  return resources.filter(({ tags }) => !tags.has(JOB.key));
}
