import type { FakeAws, ResourceInput } from "../support/fake-aws/types";

/** How far a rule must go to follow a link. `withAny` is `from: [any, KIND]`. */
export type Reach = "any" | "byName" | "withAny";

export interface LinkCase {
  readonly how: string;
  readonly reach: Reach;
  readonly child: ResourceInput;
  readonly parent: ResourceInput;
  /** What they are listed under. */
  readonly others?: readonly ResourceInput[];
}

const arn = (rest: string) => `arn:aws:${rest.replace("::", ":us-east-1:111122223333:")}`;
const one = (kind: string, id: string, fields: Partial<ResourceInput> = {}) => ({
  kind,
  id,
  ...fields,
});
const having = (kind: string, id: string, extra: Record<string, unknown>) =>
  one(kind, id, { extra });
const link = (how: string, reach: Reach, child, parent, ...others): LinkCase => ({
  how,
  reach,
  child,
  parent,
  others,
});

const instance = (tags = {}) => one("ec2-instances", "i-1", { tags });
const volume = (tags) => one("ebs-volumes", "vol-1", { tags });
const snapshot = (description?: string) => one("ebs-snapshots", "snap-1", { description });
const logs = (name: string) => one("cloudwatch-groups", name);
const eni = (Description: string, more = {}) =>
  having("network-interfaces", "eni-1", { Description, RequesterManaged: true, ...more });
const address = (extra = {}) => having("elastic-ips", "eipalloc-1", extra);
const environment = (Resources = {}) =>
  having("elasticbeanstalk-environments", "shop", { EnvironmentId: "e-abc", Resources });

const GROUP = one("autoscaling-groups", "web");
const EKS = one("eks-clusters", "main");
const NODES = one("eks-node-groups", "main/nodes");
const NODE_TAGS = { "eks:cluster-name": "main", "eks:nodegroup-name": "nodes" };
const ECS = one("ecs-clusters", "main");
const BATCH = having("batch-compute-environments", "jobs", {
  ecsClusterArn: arn("ecs::cluster/main"),
});
const IMAGE = one("ec2-images", "ami-1");
const CREATED = "Created by CreateImage(i-1) for ami-1";
const BALANCER_ARN = arn("elasticloadbalancing::loadbalancer/app/web/50dc6c495c0c9188");
const BALANCER = one("load-balancers", "web", { arn: BALANCER_ARN });
const CLASSIC = one("classic-load-balancers", "web");
const TARGETS_ARN = arn("elasticloadbalancing::targetgroup/web/73e2d6bc24d8a067");
const TARGETS = one("target-groups", "web", { arn: TARGETS_ARN });
const NAT = having("nat-gateways", "nat-1", {
  natGatewayAddressSet: { item: { allocationId: "eipalloc-1", networkInterfaceId: "eni-1" } },
});

// prettier-ignore
export const LINK_CASES: readonly LinkCase[] = [
  link("its tag", "any", instance({ "aws:autoscaling:groupName": "web" }), GROUP),
  link("its tag, as a cluster's host", "byName", instance({ "aws:autoscaling:groupName": "web", ...NODE_TAGS }), GROUP),
  link("two tags", "byName", instance(NODE_TAGS), NODES, EKS),
  link("two tags", "byName", { ...GROUP, tags: NODE_TAGS }, NODES, EKS),
  link("the parent's resources", "byName", GROUP, { ...NODES, extra: { resources: { autoScalingGroups: [{ name: "web" }] } } }, EKS),
  link("AWS's tag", "withAny", instance({ "aws:eks:cluster-name": "main" }), EKS),
  link("Karpenter's tag", "withAny", instance({ "eks:eks-cluster-name": "main" }), EKS),
  link("AWS's tag", "withAny", one("security-groups", "sg-1", { tags: { "aws:eks:cluster-name": "main" } }), EKS),
  link("the environment's id", "any", instance({ "elasticbeanstalk:environment-id": "e-abc" }), environment()),
  link("the parent's resources", "any", GROUP, environment({ AutoScalingGroups: { member: { Name: "web" } } })),
  link("the parent's resources", "any", BALANCER, environment({ LoadBalancers: { member: { Name: BALANCER_ARN } } })),
  link("the parent's resources", "any", CLASSIC, environment({ LoadBalancers: { member: { Name: "web" } } })),
  link("the parent's cluster", "byName", ECS, BATCH),
  link("the hosts of the parent's cluster", "byName", instance(), BATCH, { ...ECS, extra: { hosts: ["i-7", "i-6", "i-5", "i-4", "i-3", "i-1"] } }),
  link("its group", "any", having("ecs-tasks", "main/t1", { group: "service:api" }), one("ecs-services", "main/api"), ECS),
  link("its definition", "any", having("ecs-tasks", "main/t1", { group: "family:job", taskDefinitionArn: arn("ecs::task-definition/job:3") }), one("ecs-task-definitions", "job:3"), ECS),
  link("the parent's addresses", "byName", address(), NAT),
  link("its id", "any", address({ networkInterfaceId: "eni-1" }), eni("")),
  link("its id", "any", address({ instanceId: "i-1" }), instance()),
  link("the parent's devices", "any", snapshot(), { ...IMAGE, extra: { blockDeviceMapping: { item: { ebs: { snapshotId: "snap-1" } } } } }),
  link("CreateImage's description", "any", snapshot(CREATED), IMAGE),
  link("CopyImage's description", "any", snapshot("Copied for DestinationAmi ami-1 from SourceAmi ami-2"), IMAGE),
  link("CreateImage's description", "any", snapshot(CREATED), instance()),
  link("its source", "any", { ...IMAGE, extra: { sourceInstanceId: "i-1" } }, instance()),
  link("its source", "byName", having("ec2-images", "ami-2", { sourceImageId: "ami-1" }), IMAGE),
  link("the driver's tag", "withAny", volume({ "kubernetes.io/cluster/main": "owned" }), EKS),
  link("Auto Mode's tag", "withAny", volume({ "eks:eks-cluster-name": "main" }), EKS),
  ...[BALANCER, TARGETS, one("security-groups", "sg-1")].flatMap((child) =>
    ["elbv2.k8s.aws/cluster", "eks:eks-cluster-name"].map((key) => link(key, "withAny", { ...child, tags: { [key]: "main" } }, EKS))),
  link("the parent's load balancers", "any", TARGETS, having("ecs-services", "main/api", { loadBalancers: [{ targetGroupArn: TARGETS_ARN }] }), ECS),
  link("its ARN", "byName", { ...TARGETS, extra: { LoadBalancerArns: { member: BALANCER_ARN } } }, BALANCER),

  link("its description", "any", eni("ELB app/web/50dc6c495c0c9188"), BALANCER),
  link("its description", "any", eni("ELB web"), CLASSIC),
  link("the parent's addresses", "byName", eni(""), NAT),
  link("its description", "byName", eni("Interface for NAT Gateway nat-1"), one("nat-gateways", "nat-1")),
  link("the parent's interfaces", "byName", eni(""), having("vpc-endpoints", "vpce-1", { NetworkInterfaceIds: ["eni-1"] })),
  link("its description", "byName", eni("VPC Endpoint Interface: vpce-1"), one("vpc-endpoints", "vpce-1")),
  link("its description", "byName", eni("Network Interface for Transit Gateway Attachment tgw-attach-1"), one("transit-gateway-attachments", "tgw-attach-1")),
  link("its description", "any", eni("EFS mount target for fs-1 (fsmt-1)"), one("efs-file-systems", "fs-1")),
  link("the parent's attachment", "any", eni(arn("ecs::attachment/0a1b")), having("ecs-tasks", "main/t1", { attachments: [{ details: [{ name: "subnetId", value: "subnet-1" }, { name: "networkInterfaceId", value: "eni-1" }] }] }), ECS),
  link("subnet and groups", "withAny", eni("AWS Lambda VPC ENI-deleted-0a1b", { SubnetId: "subnet-2", Groups: [{ GroupId: "sg-2" }, { GroupId: "sg-1" }] }), having("lambda-functions", "resize", { VpcConfig: { SubnetIds: ["subnet-1", "subnet-2"], SecurityGroupIds: ["sg-1", "sg-2"] } })),

  link("the parent's logging", "any", logs("/shop/all"), having("lambda-functions", "resize", { LoggingConfig: { LogGroup: "/shop/all" } })),
  link("its name", "any", logs("/aws/rds/instance/main/error"), one("rds-instances", "main")),
  link("its name", "any", logs("/aws/rds/cluster/main/audit"), one("rds-clusters", "main")),
  link("its name", "any", logs("/aws/codebuild/site"), one("codebuild-projects", "site")),
  link("its name", "any", logs("API-Gateway-Execution-Logs_a1b2c3d4e5/live"), one("apigateway-stages", "a1b2c3d4e5/live"), one("apigateway-rest-apis", "a1b2c3d4e5")),
  link("its name", "any", logs("/aws/elasticbeanstalk/shop/var/log/web.log"), environment()),
  link("its name", "withAny", logs("/aws/ecs/containerinsights/main/performance"), ECS),
  link("its name", "withAny", logs("/aws/eks/main/cluster"), EKS),
];

/** Adds the case's resources, of which only the parent has a team. */
export function addCase(aws: FakeAws, { child, parent, others = [] }: LinkCase) {
  for (const resource of [...others, child]) aws.add(resource);
  aws.add({ ...parent, tags: { ...parent.tags, team: "web" } });
}
