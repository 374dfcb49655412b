import type { Link, Linkable, Names } from "./link";
import { either, fact, onlyWith, ownArn, ownId, ownNames, parsed, tag, tagKeys } from "./names";

/** Without `childNames`, it stands for a parent that the child's own declaration names. */
export type LinkSpec = Omit<Link, "optIn" | "needsAny" | "childNames"> & {
  readonly childNames?: Names;
};

/** The kinds that teams often share, whatever the child. */
export const SHARED_KINDS = new Set([
  ...["batch-compute-environments", "ecs-clusters", "eks-clusters", "eks-node-groups"],
  ...["dms-replication-instances", "eventbridge-buses", "direct-connect-connections"],
  ...["nat-gateways", "transit-gateway-attachments", "vpc-endpoints", "vpcs"],
]);

/**
 * The first release already followed some links to these kinds. A rule that names one must go on
 * giving the same tags, so it follows the links that are added here only if it also says `any`.
 */
export const RELEASED_PARENTS = new Set([
  ...["ec2-instances", "ecs-clusters", "efs-file-systems", "eks-clusters"],
  ...["lambda-functions", "load-balancers", "rds-clusters", "rds-instances"],
]);

/** The description is the only key element of a snapshot or a network interface. */
const described = (pattern: RegExp): Names => parsed(({ keyElements }) => keyElements, pattern);
const named = (pattern: RegExp): Names => parsed(ownId, pattern);

function hasKey(pattern: RegExp): (resource: Linkable) => boolean {
  return (resource) => tagKeys(resource).some((key) => pattern.test(key));
}

const isClusterHost = hasKey(
  /^((aws:)?eks:(eks-)?cluster-name$|kubernetes\.io\/cluster\/|AmazonECSManaged$)/,
);
const isKubernetesVolume = hasKey(
  /^(kubernetes\.io\/created-for\/|CSIVolumeName$|ebs\.csi\.aws\.com\/cluster$)/,
);

const nodeGroupInTags: Names = (resource) =>
  tag("eks:cluster-name")(resource).flatMap((cluster) =>
    tag("eks:nodegroup-name")(resource).map((group) => `${cluster}/${group}`),
  );

const EKS_TAGS = ["aws:eks:cluster-name", "eks:eks-cluster-name"];
const OF_EKS_CONTROLLER: LinkSpec = {
  parent: "eks-clusters",
  childNames: tag(...EKS_TAGS, "elbv2.k8s.aws/cluster"),
};

function ofBeanstalk(list: string): LinkSpec {
  const parent = "elasticbeanstalk-environments";
  return { parent, childNames: ownNames, parentNames: fact(list), describes: "parent" };
}

/** The parent's listing has the child's id among this fact. */
function shownBy(parent: string, name: string, otherwise?: Names): LinkSpec {
  return { parent, childNames: ownId, parentNames: fact(name), otherwise };
}

/**
 * By the child's kind, the nearest parent first. A rule without `from` follows none of the links
 * that are added here. The declared parents that a kind's entry leaves out come after it.
 */
export const LINKS: Readonly<Record<string, readonly LinkSpec[]>> = {
  "ec2-instances": [
    {
      parent: "autoscaling-groups",
      childNames: tag("aws:autoscaling:groupName"),
      shared: isClusterHost,
    },
    { parent: "emr-clusters", childNames: tag("aws:elasticmapreduce:job-flow-id") },
    {
      parent: "elasticbeanstalk-environments",
      childNames: tag("elasticbeanstalk:environment-id"),
      parentNames: fact("environmentId"),
    },
    { parent: "eks-node-groups", childNames: nodeGroupInTags },
    { ...shownBy("batch-compute-environments", "instances"), describes: "parent" },
    { parent: "eks-clusters", childNames: tag(...EKS_TAGS) },
  ],
  "autoscaling-groups": [
    ofBeanstalk("groups"),
    shownBy("eks-node-groups", "groups", nodeGroupInTags),
  ],
  "ebs-volumes": [
    // A Kubernetes volume moves from node to node with its pod.
    { parent: "ec2-instances", shared: isKubernetesVolume },
    {
      parent: "eks-clusters",
      childNames: either(parsed(tagKeys, /^kubernetes\.io\/cluster\/(.+)/), tag(...EKS_TAGS)),
    },
  ],
  "ebs-snapshots": [
    { parent: "ebs-volumes" },
    shownBy(
      "ec2-images",
      "snapshots",
      described(/^(?:Created by CreateImage\(i-\w+\) for|Copied for DestinationAmi) (ami-\w+)/),
    ),
    { parent: "ec2-instances", childNames: described(/^Created by CreateImage\((i-\w+)\)/) },
  ],
  "ec2-images": [{ parent: "ec2-images", childNames: fact("sourceImage"), shared: true }],
  "security-groups": [OF_EKS_CONTROLLER],
  "elastic-ips": [
    { parent: "network-interfaces", childNames: fact("interface") },
    shownBy("nat-gateways", "addresses"),
  ],
  "network-interfaces": [
    {
      parent: "load-balancers",
      childNames: described(/^ELB ((?:app|net|gwy)\/.+)/),
      parentNames: parsed(ownArn, /:loadbalancer\/(.+)/),
    },
    { parent: "classic-load-balancers", childNames: described(/^ELB ([\w-]+)$/) },
    { parent: "efs-file-systems", childNames: described(/^EFS mount target for (fs-\w+)/) },
    {
      parent: "ecs-tasks",
      // The description is the ARN of an attachment. It rules out other interfaces, but names no task.
      childNames: onlyWith(described(/\b(ecs)\b/i), ownId),
      parentNames: fact("interfaces"),
      describes: "parent",
    },
    { parent: "ec2-instances" },
    shownBy("nat-gateways", "interfaces", described(/^Interface for NAT Gateway (nat-\w+)/)),
    shownBy("vpc-endpoints", "interfaces", described(/^VPC Endpoint Interface:? (vpce-\w+)/)),
    {
      parent: "transit-gateway-attachments",
      childNames: described(/^Network Interface for Transit Gateway Attachment (tgw-attach-\w+)/),
    },
    {
      parent: "lambda-functions",
      // Its description names one function, but all with the same subnet and groups use it.
      childNames: onlyWith(described(/^AWS Lambda VPC ENI(.*)/), fact("networks")),
      parentNames: fact("networks"),
      shared: true,
    },
  ],
  "ecs-clusters": [
    { parent: "batch-compute-environments", childNames: ownArn, parentNames: fact("cluster") },
  ],
  "ecs-tasks": [
    { parent: "ecs-services", childNames: fact("service"), describes: "child" },
    { parent: "ecs-task-definitions", childNames: fact("definition"), describes: "child" },
  ],
  "load-balancers": [{ ...ofBeanstalk("loadBalancers"), childNames: ownArn }, OF_EKS_CONTROLLER],
  "classic-load-balancers": [ofBeanstalk("loadBalancers")],
  "target-groups": [
    {
      parent: "ecs-services",
      childNames: ownArn,
      parentNames: fact("targetGroups"),
      describes: "parent",
    },
    { parent: "load-balancers", shared: true },
    OF_EKS_CONTROLLER,
  ],
  "sqs-queues": [ofBeanstalk("queues")],
  "cloudwatch-groups": [
    { parent: "rds-instances", childNames: named(/^\/aws\/rds\/instance\/([^/]+)\//) },
    { parent: "rds-clusters", childNames: named(/^\/aws\/rds\/cluster\/([^/]+)\//) },
    { parent: "codebuild-projects", childNames: named(/^\/aws\/codebuild\/([^/]+)$/) },
    { parent: "apigateway-stages", childNames: named(/^API-Gateway-Execution-Logs_(\w+\/.+)/) },
    {
      parent: "elasticbeanstalk-environments",
      childNames: named(/^\/aws\/elasticbeanstalk\/([^/]+)\//),
    },
    { parent: "lambda-functions" },
    shownBy("lambda-functions", "logGroup"),
    {
      parent: "ecs-clusters",
      childNames: named(/^\/aws\/ecs\/containerinsights\/([^/]+)\/performance$/),
    },
    { parent: "eks-clusters", childNames: named(/^\/aws\/eks\/([^/]+)\/cluster$/) },
  ],
};

/** What a function and its network interface have in common. */
export function networkOf(subnet: string | undefined, groups: readonly unknown[] = []): string {
  return [subnet, ...groups.map(String).sort()].join(" ");
}
