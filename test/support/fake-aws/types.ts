export type TagsInput =
  | Readonly<Record<string, string>>
  | ReadonlyMap<string, string>
  | readonly (readonly [string, string])[];

export interface Rate {
  perSecond: number;
  /** Default: one second's worth. */
  burst?: number;
}

export interface FakeAwsOptions {
  /** The account of the access key `testing`. Default: 111122223333. */
  accountId?: string;
  /** Default: `aws`. */
  partition?: string;
  /** What DescribeRegions lists; resources go to the first by default. Default: us-east-1, eu-west-1. */
  regions?: readonly string[];
  /** Regions that refuse every key, as AWS's do until an account opts in. All others answer. */
  disabledRegions?: readonly string[];
  /** The most items on a page. Default: 5, to force paging. `Infinity` leaves AWS's own limits. */
  pageSize?: number;
  /** Added to every call. Default: 0. */
  latencyMs?: number;
  /** `"published"`, or rates by `service:Action`; each per account and region. Default: none. */
  rates?: "published" | Readonly<Record<string, Rate>>;
  /** Serve HTTPS, with a certificate for 127.0.0.1 and localhost that `caFile` vouches for. */
  tls?: boolean;
  /** How long a Beanstalk environment is Updating after a tag write. Default: 0. May be Infinity. */
  beanstalkUpdateMs?: number;
  /** Whether `calls` keeps each call's input. Default: true. */
  recordInputs?: boolean;
}

/** Which of several resources with one id is meant. Needed only when there are several. */
export interface Place {
  region?: string;
  account?: string;
}

/** What describes a resource, beside its tags. Each kind reads the fields that concern it. */
export interface Fields {
  /**
   * The service's own word: `stopped`, `Updating`, … Default: the healthy one. RDS refuses tags
   * while creating, deleting, modifying, renaming or upgrading; Redshift unless available.
   */
  state?: string;
  /** EC2 instances. */
  keyName?: string;
  instanceMetadataTags?: boolean;
  /** An RDS instance's cluster. It makes an RDS snapshot a cluster's; its id may be `cluster:NAME`. */
  cluster?: string;
  /** RDS and Redshift: the database name and master user. */
  database?: string;
  user?: string;
  engine?: string;
  /** CloudFront; `comment` also for hosted zones. */
  origins?: readonly string[];
  aliases?: readonly string[];
  comment?: string;
  /** Beanstalk. */
  application?: string;
  cname?: string;
  health?: string;
  /** Beanstalk: false leaves out `Name` and the two `elasticbeanstalk:` tags that AWS sets. */
  ownTags?: boolean;
  description?: string;
  /** For kinds whose id is generated: images, security groups, zones, APIs; an elastic IP's address. */
  name?: string;
  /** Buckets: attribute-based access control is on. */
  abac?: boolean;
  /** The id of a volume's instance(s), a snapshot's volume, database or Redshift cluster. */
  parent?: string | readonly string[];
  /** Snapshots and images: another account that shares it with this one. */
  owner?: string;
  /** RDS and Redshift snapshots: `manual` (default) or `automated`. */
  snapshotType?: string;
  /** Auto Scaling: the tag keys that have PropagateAtLaunch. Writes keep it up to date. */
  propagateAtLaunch?: readonly string[];
  /** Members to add to its entry in the list call, spelt as on the wire. */
  extra?: Readonly<Record<string, unknown>>;
}

export interface ResourceInput extends Fields, Place {
  /** A declared kind, or `indexed:<service>[:<type>]` for one that only the index knows. */
  kind: string;
  /** Its name; or its id where AWS generates one (`i-…`, `vol-…`, zones, APIs, distributions). */
  id: string;
  tags?: TagsInput;
  /** Default: built as AWS builds it. */
  arn?: string;
}

export interface Resource extends Fields {
  readonly kind: string;
  readonly id: string;
  readonly arn: string;
  readonly account: string;
  /** `global` for distributions and hosted zones. */
  readonly region: string;
  readonly tags: ReadonlyMap<string, string>;
}

/** The `name` of a service in `services/`. */
export type ServiceName = string;

/** A request's members. Their shape is the caller's business, so it goes unchecked. */
export type Input = Record<string, any>;

export interface Call {
  readonly service: ServiceName;
  readonly action: string;
  readonly region: string;
  readonly account: string;
  readonly accessKey: string;
  /** The request's members, spelt as on the wire. */
  readonly input: Input;
  /** The ids of the resources that it names. Empty for a list call. */
  readonly ids: readonly string[];
  /** Whether it is a call that changes tags. Objects put into a bucket are not. */
  readonly write: boolean;
  readonly requestId: string;
  /** `performance.now()` on arrival. */
  readonly at: number;
  /** 0 while unanswered, and for good if the reply was lost. */
  status: number;
  /** The error code, if it was refused. */
  error?: string;
  throttled?: boolean;
}

export type OneOrMany<T> = T | readonly T[];

/** A call matches if all the fields given do. */
export interface CallMatcher {
  service?: OneOrMany<ServiceName>;
  action?: OneOrMany<string> | RegExp;
  region?: OneOrMany<string>;
  account?: OneOrMany<string>;
  /** The call names this resource. */
  id?: OneOrMany<string>;
  write?: boolean;
  when?: (call: Call) => boolean;
}

/** The words stand for the service's own error of that meaning. */
export type InjectedError =
  | "denied"
  | "throttled"
  | "internal"
  | "unavailable"
  | { code: string; message?: string; status?: number };

export interface Fault extends CallMatcher {
  /** Let this many matching calls pass first. */
  skip?: number;
  /** How many calls it hits. Default: all. */
  times?: number;
  /** Refuse the call, unapplied. */
  error?: InjectedError;
  /** For TagResources and UntagResources: fail the matching ids (default: all) inside a 200. */
  errorInside?: InjectedError;
  latencyMs?: number;
  /** `request`: close the socket, unapplied. `reply`: apply the call, then close the socket. */
  lose?: "request" | "reply";
  /** `request`: never apply or answer. `reply`: apply, never answer. `body`: apply, send half. */
  hang?: "request" | "reply" | "body";
  /** Awaited before the call is served: the place for a rival writer, a cancel or a gate. */
  before?: (call: Call) => unknown;
  /** Awaited after the call was served and before its reply is sent. */
  after?: (call: Call) => unknown;
}

export interface Injection {
  readonly hits: number;
  /** Resolves when it first hits. */
  readonly reached: Promise<Call>;
  remove(): void;
}

export interface PolicyDocument {
  readonly Statement: readonly {
    readonly Effect: string;
    readonly Action: OneOrMany<string>;
    readonly Resource?: OneOrMany<string>;
    /** Only `StringLike` and `StringEquals` on `s3:prefix` can hold. */
    readonly Condition?: Readonly<Record<string, Readonly<Record<string, OneOrMany<string>>>>>;
  }[];
}

/** A Deny statement. It hits a request if all the fields given do. Texts may hold `*` and `?`. */
export interface Deny {
  /** Such as `s3:TagResource`. Default: every action, but for those of STS. */
  action?: OneOrMany<string>;
  /** ARNs. */
  resource?: OneOrMany<string>;
  /** As `aws:RequestedRegion`. */
  region?: OneOrMany<string>;
  /** As `aws:TagKeys`: the write sets or removes such a key. The error does not name it. */
  tagKey?: OneOrMany<string>;
  /** As `aws:RequestTag`: the write sets such a value. */
  tagValue?: OneOrMany<string>;
  /** As `aws:ResourceTag`: the resource holds all of these. */
  resourceTag?: Readonly<Record<string, string>>;
  /** Default: `service control policy`. */
  in?: "permissions boundary" | "identity-based policy" | "resource-based policy";
}

/** What binds every caller, beside its own policy. */
export interface Governance {
  denies?: readonly Deny[];
  /** The only actions that the SCPs allow. Default: all. */
  scpAllows?: OneOrMany<string>;
  /** The only actions that the permissions boundary allows. Default: all. */
  boundaryAllows?: OneOrMany<string>;
  /** The values allowed by key, enforced on every kind. `"*"` fixes only the key's letter case. */
  tagPolicy?: Readonly<Record<string, OneOrMany<string>>>;
  /** Denials give no reason, as in some services: EC2's is only encoded. */
  terse?: boolean;
}

export interface RoleOptions {
  /** AssumeRole must give this. */
  externalId?: string;
  /** The ARNs of the roles that may assume it. Default: anyone. */
  trusts?: readonly string[];
  /** AssumeRoleWithWebIdentity must give this token. Without it, that call is refused. */
  webIdentityToken?: string;
  /** How long its credentials live. Default: what the caller asks for, or an hour. */
  lifetimeMs?: number;
  policy?: PolicyDocument;
}

export interface FakeAws {
  /** For `loopbackEnv(aws.url)`. */
  readonly url: string;
  readonly accountId: string;
  /** With `tls`: the path for AWS_CA_BUNDLE. */
  readonly caFile: string | undefined;

  add(resource: ResourceInput): Resource;
  /** Throws unless exactly one resource matches; so do the next four. */
  get(kind: string, id: string, place?: Place): Resource;
  /** All of its tags, AWS's own included. `__proto__` is an own property like any other. */
  tagsOf(kind: string, id: string, place?: Place): Record<string, string>;
  /** As a rival writer: sets these tags, removes those given as undefined, and keeps the others. */
  setTags(
    kind: string,
    id: string,
    tags: TagsInput | Readonly<Record<string, string | undefined>>,
    place?: Place,
  ): void;
  update(kind: string, id: string, fields: Fields, place?: Place): void;
  remove(kind: string, id: string, place?: Place): void;
  resources(kind?: string): Resource[];
  /** A copy of every resource's tags, by ARN. */
  snapshot(): Record<string, Record<string, string>>;
  /** The live objects of a bucket that was added as `s3-buckets`, by key. */
  objects(bucket: string): Map<string, Buffer>;

  /** Every request so far, retries included, in order of arrival. */
  readonly calls: readonly Call[];
  /** Those with `write`, whatever their outcome. */
  readonly writes: readonly Call[];
  callsTo(matcher: CallMatcher): Call[];
  /** Numbers of calls by `service:Action`. */
  callCounts(matcher?: CallMatcher): Record<string, number>;
  clearCalls(): void;

  inject(fault: Fault): Injection;
  clearFaults(): void;
  /** The Tagging API goes on showing the tags of this moment, deleted resources included. */
  freezeIndex(): void;
  thawIndex(): void;

  /** Only `testing` is known at first. An unknown key is refused as AWS refuses it. */
  addAccessKey(accessKey: string, options?: { account?: string; policy?: PolicyDocument }): void;
  expireAccessKey(accessKey: string): void;
  /** Only roles added here can be assumed. The account is the one in the ARN. */
  addRole(arn: string, options?: RoleOptions): void;
  /** Binds every caller that has no policy of its own. `undefined` allows everything again. */
  enforcePolicy(policy: PolicyDocument | undefined): void;
  /** Replaces the SCPs, the permissions boundary and the tag policy. `{}` lifts them. */
  govern(governance: Governance): void;
  /** The IAM actions that calls have needed and been allowed. */
  readonly usedActions: ReadonlySet<string>;

  /** Back to the state at start, on the same port, with these options changed. */
  reset(options?: Omit<FakeAwsOptions, "tls">): void;
  /** Rejects if a call was one that the fake does not know, so that it cannot pass unnoticed. */
  close(): Promise<void>;
}
