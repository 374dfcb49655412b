import type { Tags } from "../tags";

/** The controllers that strip tags which they do not know, by the keys that they leave. */
const MARKS = {
  "eks-auto-mode": /^(ingress|service)\.eks\.amazonaws\.com\//,
  "load-balancer-controller": /^((elbv2|ingress|service)\.k8s\.aws\/|gateway\.k8s\.aws\.)/,
  crossplane: /^crossplane-/,
  ack: /^services\.k8s\.aws\//,
  "cluster-api": /^sigs\.k8s\.io\/cluster-api-provider-aws\//,
};

export type Controller = keyof typeof MARKS;
export const CONTROLLERS = Object.keys(MARKS) as Controller[];

export function controllerOf(tags: Tags): Controller | undefined {
  const keys = [...tags.keys()];
  return CONTROLLERS.find((name) => keys.some((key) => MARKS[name].test(key)));
}

/** Beanstalk makes a stack for each environment, which is not the user's code. */
export function isBeanstalkStack(name: string): boolean {
  return /^awseb-e-[a-z0-9]+-(immutable-)?stack(-|$)/.test(name);
}

/** The CloudFormation stack that a resource's own tags name, if it is the user's code. */
export function stackOf(tags: Tags): string | undefined {
  const name = tags.get("aws:cloudformation:stack-name");
  // A group's instances carry the group's stack tags, without being members of that stack.
  if (name === undefined || tags.has("aws:autoscaling:groupName")) return undefined;
  return isBeanstalkStack(name) ? undefined : name;
}
