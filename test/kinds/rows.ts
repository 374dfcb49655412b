import type { Fields } from "../support/fake-aws/types";

/** What the shared adapter tests need to know of one kind. */
export interface Row {
  kind: string;
  /** Where AWS generates ids: how one starts. Otherwise the id is the name. */
  idPrefix?: string;
  /** The sample that is described, named `sample` unless this says otherwise. */
  fields?: Fields;
  /** The sample's key elements, in order. */
  keyElements: unknown[];
  /** Where moto drops or makes up some of them. */
  onMoto?: unknown[];
  /** moto has no call that changes its tags. */
  readOnlyOnMoto?: true;
  /** The input of the first list call, as on the wire: it asks for the largest page. */
  asks?: Record<string, number>;
  /** Resources that AWS lists, and that the account does not own or cannot tag. */
  leavesOut?: (Fields & { id?: string })[];
  /** A state in which the resource refuses tags. */
  busy?: string;
}

const description = "about it";
const database = { database: "orders", user: "owner" };
const owner = "999988887777";
const [EC2_PAGE, RECORDS] = [{ MaxResults: 1000 }, { MaxRecords: 100 }];
const named = { keyElements: ["sample"] };
const described = { fields: { description }, keyElements: ["sample", description] };
const cdn = ["one.example", "two.example", "www.example", "shop.example", "a comment"];

export const ROWS: Row[] = [
  {
    kind: "apigateway-rest-apis",
    readOnlyOnMoto: true,
    idPrefix: "a",
    ...described,
    asks: { limit: 500 },
  },
  { kind: "apigateway-v2-apis", idPrefix: "a", ...described, asks: { maxResults: 500 } },
  {
    kind: "autoscaling-groups",
    ...named,
    asks: RECORDS,
    leavesOut: [{ state: "Delete in progress" }],
  },
  { kind: "classic-load-balancers", ...named, asks: { PageSize: 400 } },
  {
    kind: "cloudfront-distributions",
    idPrefix: "E",
    fields: { origins: cdn.slice(0, 2), aliases: cdn.slice(2, 4), comment: cdn[4] },
    keyElements: [
      expect.stringMatching(/^[A-Z0-9]+$/),
      expect.stringMatching(/\.(cdn\.example|cloudfront\.net)$/),
      ...cdn,
    ],
    asks: { MaxItems: 100 },
  },
  { kind: "cloudwatch-groups", ...named, asks: { limit: 1000 } },
  { kind: "dynamodb-tables", ...named, asks: { Limit: 100 } },
  {
    kind: "ebs-snapshots",
    idPrefix: "snap-",
    fields: { description },
    keyElements: [description],
    asks: EC2_PAGE,
    leavesOut: [{ owner }],
  },
  {
    kind: "ebs-volumes",
    idPrefix: "vol-",
    keyElements: [],
    asks: EC2_PAGE,
    leavesOut: [{ state: "deleting" }],
  },
  {
    kind: "ec2-images",
    idPrefix: "ami-",
    ...described,
    asks: EC2_PAGE,
    leavesOut: [{ owner }, { state: "deregistered" }],
  },
  {
    kind: "ec2-instances",
    idPrefix: "i-",
    fields: { keyName: "deploy", state: "stopped" },
    keyElements: ["deploy"],
    asks: EC2_PAGE,
    leavesOut: [{ state: "terminated" }, { state: "shutting-down" }, { state: "pending" }],
  },
  {
    kind: "elastic-ips",
    idPrefix: "eipalloc-",
    fields: { name: "192.0.2.7" },
    keyElements: ["192.0.2.7"],
  },
  {
    kind: "elasticache-clusters",
    fields: { cluster: "group" },
    keyElements: ["group", "sample"],
    onMoto: ["sample"],
    asks: RECORDS,
    leavesOut: [{ state: "deleting" }],
    busy: "snapshotting",
  },
  {
    kind: "elasticbeanstalk-environments",
    fields: { application: "shop", cname: "shop.example", description, health: "Grey" },
    keyElements: ["sample", "shop", "shop.example", description],
    onMoto: ["sample", "shop"],
    asks: { MaxRecords: 1000 },
    leavesOut: [{ state: "Terminated" }, { state: "Terminating" }],
    busy: "Updating",
  },
  {
    kind: "elasticsearch",
    keyElements: [expect.stringMatching(/^\d{12}\/sample$/), "sample"],
    leavesOut: [{ state: "deleting" }],
  },
  { kind: "kinesis-streams", ...named, asks: { Limit: 100 }, busy: "UPDATING" },
  { kind: "lambda-functions", ...described, asks: { MaxItems: 50 } },
  { kind: "load-balancers", ...named, asks: { PageSize: 400 } },
  {
    kind: "nat-gateways",
    idPrefix: "nat-",
    keyElements: [],
    asks: EC2_PAGE,
    leavesOut: [{ state: "deleted" }, { state: "failed" }],
  },
  {
    kind: "rds-clusters",
    fields: database,
    keyElements: ["sample", "orders", "owner"],
    asks: RECORDS,
    busy: "upgrading",
  },
  {
    kind: "rds-instances",
    fields: { ...database, cluster: "main" },
    keyElements: ["main", "sample", "orders", "owner"],
    asks: RECORDS,
    busy: "upgrading",
  },
  {
    kind: "rds-parameter-groups",
    ...described,
    asks: RECORDS,
    leavesOut: [{ id: "default.postgres16" }],
  },
  {
    kind: "rds-snapshots",
    fields: { parent: "of-sample" },
    keyElements: ["sample", "of-sample"],
    asks: RECORDS,
    leavesOut: [{ owner }],
  },
  {
    kind: "redshift-clusters",
    fields: database,
    keyElements: ["sample", "orders", "owner"],
    asks: RECORDS,
    busy: "resizing",
  },
  {
    kind: "redshift-snapshots",
    fields: { parent: "of-sample" },
    keyElements: ["sample", "of-sample"],
    asks: RECORDS,
    leavesOut: [{ owner }, { snapshotType: "automated" }],
  },
  {
    kind: "route53-zones",
    idPrefix: "Z",
    fields: { name: "shop.example.", comment: "a comment" },
    keyElements: ["shop.example", "a comment"],
    asks: { maxitems: 100 },
  },
  { kind: "s3-buckets", ...named, asks: { "max-buckets": 10_000 } },
  {
    kind: "security-groups",
    idPrefix: "sg-",
    ...described,
    asks: EC2_PAGE,
    leavesOut: [{ owner }],
  },
  { kind: "sqs-queues", ...named, asks: { MaxResults: 1000 } },
  { kind: "target-groups", ...named, asks: { PageSize: 400 } },
];

/** An id for the fake, ten characters long where AWS would generate it. */
export function idFor({ idPrefix }: Row, name: string, index: number) {
  return idPrefix === undefined ? name : idPrefix + String(index).padStart(9, "0");
}
