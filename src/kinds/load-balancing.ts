import type * as Sdk from "@aws-sdk/client-elastic-load-balancing";
import type * as SdkV2 from "@aws-sdk/client-elastic-load-balancing-v2";
import {
  ARN,
  defineKind,
  defineService,
  ID,
  KEY,
  KEYS,
  PAIRS,
  PARENT,
  PARENT_ARN,
} from "./machinery/declare";

const SHARED = {
  iamPrefix: "elasticloadbalancing",
  rate: { perSecond: 10, burst: 40 },
  rates: { AddTags: { perSecond: 3, burst: 20 }, RemoveTags: { perSecond: 3, burst: 20 } },
};

const classic = defineService({
  names: ["elb", "elasticloadbalancing"],
  endpointId: "ELASTIC_LOAD_BALANCING",
  load: () => require("@aws-sdk/client-elastic-load-balancing") as typeof Sdk,
  ...SHARED,
  gone: /^(AccessPoint|LoadBalancer)NotFound(Exception)?:/,
});

const v2 = defineService({
  names: ["elbv2", "elasticloadbalancingv2"],
  endpointId: "ELASTIC_LOAD_BALANCING_V2",
  load: () => require("@aws-sdk/client-elastic-load-balancing-v2") as typeof SdkV2,
  ...SHARED,
  gone: /^(LoadBalancer|TargetGroup|Listener)NotFound(Exception)?:/,
});

const PAGE = { PageSize: 400 };
const TOKEN = ["Marker", "NextMarker"] as const;
const NAMED = { id: "name" };

const tagging = v2.tagging({
  read: ["DescribeTags", { ResourceArns: [ARN] }, "TagDescriptions.Tags"],
  tag: ["AddTags", { ResourceArns: [ARN], Tags: PAIRS }],
  untag: ["RemoveTags", { ResourceArns: [ARN], TagKeys: KEYS }],
  entries: "TagDescriptions.ResourceArn",
  batch: { read: 20 },
});

const loadBalancers = defineKind({
  name: "load-balancers",
  description: "Application, Network and Gateway Load Balancers",
  list: v2.list("DescribeLoadBalancers", PAGE, "LoadBalancers", TOKEN),
  id: "LoadBalancerName",
  arn: "elasticloadbalancing:{region}:{account}:loadbalancer/*/{id}/*",
  listedArn: "LoadBalancerArn",
  keyElements: ["LoadBalancerName"],
  createdAt: "CreatedTime",
  createEvents: { CreateLoadBalancer: "responseElements.loadBalancers[].loadBalancerArn" },
  createIsRepeatable: true,
  tagging,
  pulumi: { "lb/loadBalancer:LoadBalancer": NAMED, "alb/loadBalancer:LoadBalancer": NAMED },
});

export default [
  defineKind({
    name: "classic-load-balancers",
    description: "Classic Load Balancers",
    list: classic.list("DescribeLoadBalancers", PAGE, "LoadBalancerDescriptions", TOKEN),
    id: "LoadBalancerName",
    arn: "elasticloadbalancing:{region}:{account}:loadbalancer/{id}",
    keyElements: ["LoadBalancerName"],
    createdAt: "CreatedTime",
    createEvents: { CreateLoadBalancer: "requestParameters.loadBalancerName" },
    createIsRepeatable: true,
    tagging: classic.tagging({
      read: ["DescribeTags", { LoadBalancerNames: [ID] }, "TagDescriptions.Tags"],
      tag: ["AddTags", { LoadBalancerNames: [ID], Tags: PAIRS }],
      untag: ["RemoveTags", { LoadBalancerNames: [ID], Tags: [{ Key: KEY }] }],
      entries: "TagDescriptions.LoadBalancerName",
      batch: { read: 20 },
    }),
    pulumi: { "elb/loadBalancer:LoadBalancer": NAMED },
  }),
  loadBalancers,
  defineKind({
    name: "target-groups",
    description: "Load balancer target groups",
    list: v2.list("DescribeTargetGroups", PAGE, "TargetGroups", TOKEN),
    id: "TargetGroupName",
    arn: "elasticloadbalancing:{region}:{account}:targetgroup/{id}/*",
    listedArn: "TargetGroupArn",
    keyElements: ["TargetGroupName"],
    optInParents: { "load-balancers": "LoadBalancerArns" },
    createEvents: { CreateTargetGroup: "responseElements.targetGroups[].targetGroupArn" },
    createIsRepeatable: true,
    tagging,
    pulumi: { "lb/targetGroup:TargetGroup": NAMED, "alb/targetGroup:TargetGroup": NAMED },
  }),
  defineKind({
    name: "load-balancer-listeners",
    description: "Listeners of Application, Network and Gateway Load Balancers",
    list: v2.list(
      "DescribeListeners",
      { ...PAGE, LoadBalancerArn: PARENT_ARN },
      "Listeners",
      TOKEN,
    ),
    per: loadBalancers,
    arn: "elasticloadbalancing:{region}:{account}:listener/*/{parent}/*/{name}",
    listedArn: "ListenerArn",
    keyElements: { LoadBalancerName: PARENT },
    parents: { "load-balancers": PARENT },
    tagging,
    pulumi: { "lb/listener:Listener": {}, "alb/listener:Listener": {} },
  }),
];
