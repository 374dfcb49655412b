import { arnIn, arnPattern } from "./machinery/arn";
import { defineKind, type Tagging, writesOneByOne } from "./machinery/define-kind";
import { ELB, ELB_V2 } from "./machinery/services";
import { tagsOfEach, toPairs } from "./machinery/tag-shapes";

const FIRST_PAGE = { PageSize: 400 };
const next = (page: { NextMarker?: string | undefined }): string | undefined => page.NextMarker;

const shared = {
  iam: { read: ["DescribeTags"], write: ["AddTags", "RemoveTags"] },
  batch: { read: 20 },
};

export const classicLoadBalancers = defineKind({
  name: "classic-load-balancers",
  description: "Classic Load Balancers",
  arnPattern: arnPattern("elasticloadbalancing", "loadbalancer/[^/]+$"),
  tagging: {
    ...shared,
    service: ELB,
    async read(aws, targets) {
      const LoadBalancerNames = targets.map(({ id }) => id);
      const { TagDescriptions } = await aws.call(ELB, "DescribeTags", { LoadBalancerNames });
      return tagsOfEach(targets, ({ id }) =>
        TagDescriptions?.find((entry) => entry.LoadBalancerName === id),
      );
    },
    ...writesOneByOne({
      tag: (aws, { id }, tags) =>
        aws.call(ELB, "AddTags", { LoadBalancerNames: [id], Tags: toPairs(tags) }),
      untag: (aws, { id }, keys) =>
        aws.call(ELB, "RemoveTags", {
          LoadBalancerNames: [id],
          Tags: keys.map((Key) => ({ Key })),
        }),
    }),
  },
  listActions: ["DescribeLoadBalancers"],
  pages: (aws) => aws.pages(ELB, "DescribeLoadBalancers", FIRST_PAGE, "Marker", next),
  items: (page) => page.LoadBalancerDescriptions,
  keyElements: ["LoadBalancerName"],
  identify: ({ LoadBalancerName: id }, aws) => ({
    id,
    arn: arnIn(aws, "elasticloadbalancing", `loadbalancer/${id ?? ""}`),
  }),
});

const tagging: Tagging = {
  ...shared,
  service: ELB_V2,
  async read(aws, targets) {
    const ResourceArns = targets.map(({ arn }) => arn);
    const { TagDescriptions } = await aws.call(ELB_V2, "DescribeTags", { ResourceArns });
    return tagsOfEach(targets, ({ arn }) =>
      TagDescriptions?.find((entry) => entry.ResourceArn === arn),
    );
  },
  ...writesOneByOne({
    tag: (aws, { arn }, tags) =>
      aws.call(ELB_V2, "AddTags", { ResourceArns: [arn], Tags: toPairs(tags) }),
    untag: (aws, { arn }, TagKeys) =>
      aws.call(ELB_V2, "RemoveTags", { ResourceArns: [arn], TagKeys }),
  }),
};

export const loadBalancers = defineKind({
  name: "load-balancers",
  description: "Application, Network and Gateway Load Balancers",
  arnPattern: arnPattern("elasticloadbalancing", "loadbalancer/(app|net|gwy)/"),
  tagging,
  listActions: ["DescribeLoadBalancers"],
  pages: (aws) => aws.pages(ELB_V2, "DescribeLoadBalancers", FIRST_PAGE, "Marker", next),
  items: (page) => page.LoadBalancers,
  keyElements: ["LoadBalancerName"],
  identify: (balancer) => ({ id: balancer.LoadBalancerName, arn: balancer.LoadBalancerArn }),
});

export const targetGroups = defineKind({
  name: "target-groups",
  description: "Load balancer target groups",
  arnPattern: arnPattern("elasticloadbalancing", "targetgroup/"),
  tagging,
  listActions: ["DescribeTargetGroups"],
  pages: (aws) => aws.pages(ELB_V2, "DescribeTargetGroups", FIRST_PAGE, "Marker", next),
  items: (page) => page.TargetGroups,
  keyElements: ["TargetGroupName"],
  identify: (group) => ({ id: group.TargetGroupName, arn: group.TargetGroupArn }),
});
