import type * as Sdk from "@aws-sdk/client-eks";
import { ARN, defineKind, defineService, ID, KEYS, MAP, NAME, PARENT } from "./machinery/declare";

const eks = defineService({
  names: ["eks"],
  load: () => require("@aws-sdk/client-eks") as typeof Sdk,
});

const tagging = eks.tagging({
  read: ["ListTagsForResource", { resourceArn: ARN }, "tags"],
  tag: ["TagResource", { resourceArn: ARN, tags: MAP }],
  untag: ["UntagResource", { resourceArn: ARN, tagKeys: KEYS }],
});

const eksClusters = defineKind({
  name: "eks-clusters",
  description: "EKS clusters",
  list: eks.list("ListClusters", { maxResults: 100 }, "clusters", "nextToken"),
  id: ".",
  arn: "eks:{region}:{account}:cluster/{id}",
  keyElements: { ClusterName: ID },
  createEvents: { CreateCluster: "requestParameters.name" },
  tagging,
  pulumi: { "eks/cluster:Cluster": { id: "name" } },
});

export default [
  eksClusters,
  defineKind({
    name: "eks-node-groups",
    description: "EKS managed node groups",
    list: eks.described(
      eks.list(
        "ListNodegroups",
        { clusterName: PARENT, maxResults: 100 },
        "nodegroups",
        "nextToken",
      ),
      ["DescribeNodegroup", { clusterName: PARENT, nodegroupName: NAME }, "nodegroup"],
    ),
    per: eksClusters,
    skip: { status: ["DELETING"] },
    id: ".",
    arn: "eks:{region}:{account}:nodegroup/{parent}/{name}/*",
    listedArn: "nodegroupArn",
    keyElements: { NodegroupName: NAME, ClusterName: PARENT },
    parents: { "eks-clusters": PARENT },
    facts: { groups: "resources.autoScalingGroups.name" },
    createdAt: "createdAt",
    createEvents: { CreateNodegroup: "responseElements.nodegroup.nodegroupArn" },
    tagging,
    pulumi: { "eks/nodeGroup:NodeGroup": { NodegroupName: "nodeGroupName" } },
  }),
  defineKind({
    name: "eks-fargate-profiles",
    description: "EKS Fargate profiles",
    list: eks.described(
      eks.list(
        "ListFargateProfiles",
        { clusterName: PARENT, maxResults: 100 },
        "fargateProfileNames",
        "nextToken",
      ),
      [
        "DescribeFargateProfile",
        { clusterName: PARENT, fargateProfileName: NAME },
        "fargateProfile",
      ],
    ),
    per: eksClusters,
    skip: { status: ["DELETING"] },
    id: ".",
    arn: "eks:{region}:{account}:fargateprofile/{parent}/{name}/*",
    listedArn: "fargateProfileArn",
    keyElements: { FargateProfileName: NAME, ClusterName: PARENT },
    parents: { "eks-clusters": PARENT },
    createdAt: "createdAt",
    tagging,
    pulumi: { "eks/fargateProfile:FargateProfile": { FargateProfileName: "fargateProfileName" } },
  }),
];
