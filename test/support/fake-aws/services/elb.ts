import type { Context } from "../context";
import { query } from "../protocols/query";
import {
  CREATED,
  many,
  pairsOf,
  Refusal,
  tagList,
  type Action,
  type Kind,
  type Service,
} from "../service";
import type { Stored } from "../store";
import type { Input } from "../types";

const [CLASSIC, BALANCERS, GROUPS] = ["classic-load-balancers", "load-balancers", "target-groups"];
const SUFFIX = "0123456789abcdef";

const COMMON = {
  signingName: "elasticloadbalancing",
  protocol: query,
  errors: { invalid: [400, "ValidationError"], tooManyTags: [400, "TooManyTags"] },
  taggingIam: { tag: ["AddTags"], untag: ["RemoveTags"] },
} as const;

function kind(notFound: string, path: (id: string) => string): Kind {
  return {
    arn: ({ region, account, id }) => `elasticloadbalancing:${region}:${account}:${path(id)}`,
    gone: (name) => new Refusal([400, notFound], `'${name}' not found`),
  };
}

function describe(
  kindName: string,
  listMember: string,
  entry: (resource: Stored) => object,
): Action {
  return {
    run(cx) {
      const { items, next } = cx.page(kindName, { token: "Marker", size: "PageSize", max: 400 });
      const member = items.map((resource) => ({ ...entry(resource), ...resource.extra }));
      return { [listMember]: { member }, NextMarker: next };
    },
  };
}

/** All three take a list, which one missing resource fails. Only the read may name several. */
function tagCalls(
  listMember: string,
  get: (cx: Context, name: string) => Stored,
  identify: (resource: Stored) => object,
  keysOf: (input: Input) => string[],
): Record<string, Action> {
  const names = (input: Input) => many(input[listMember]);
  const named = (cx: Context, max: number) =>
    cx.batch(listMember, names(cx.input), max).map((name) => get(cx, name));
  return {
    DescribeTags: {
      names,
      iamResource: () => "*",
      run: (cx) => ({
        TagDescriptions: {
          member: named(cx, 20).map((resource) => ({
            ...identify(resource),
            Tags: { member: tagList(resource.tags) },
          })),
        },
      }),
    },
    AddTags: {
      names,
      write: true,
      run(cx) {
        const tags = cx.batch("Tags", pairsOf(cx.input.Tags), Infinity);
        for (const resource of named(cx, 1)) cx.write(resource, tags);
      },
    },
    RemoveTags: {
      names,
      write: true,
      run(cx) {
        const keys = cx.batch("Tags", keysOf(cx.input), Infinity);
        for (const resource of named(cx, 1)) cx.write(resource, [], keys);
      },
    },
  };
}

function balancer({ id }: Stored) {
  return { LoadBalancerName: id, DNSName: `${id}.elb.example`, CreatedTime: CREATED };
}

export const elb: Service = {
  ...COMMON,
  name: "elb",
  kinds: { [CLASSIC]: kind("LoadBalancerNotFound", (id) => `loadbalancer/${id}`) },
  actions: {
    DescribeLoadBalancers: describe(CLASSIC, "LoadBalancerDescriptions", balancer),
    ...tagCalls(
      "LoadBalancerNames",
      (cx, name) => cx.get(CLASSIC, name),
      ({ id }) => ({ LoadBalancerName: id }),
      (input) => pairsOf(input.Tags).map(([key]) => key),
    ),
  },
};

export const elbv2: Service = {
  ...COMMON,
  name: "elbv2",
  claims: (request) => request.body.includes("Version=2015-12-01"),
  kinds: {
    [BALANCERS]: kind("LoadBalancerNotFound", (id) => `loadbalancer/app/${id}/${SUFFIX}`),
    [GROUPS]: kind("TargetGroupNotFound", (id) => `targetgroup/${id}/${SUFFIX}`),
  },
  actions: {
    DescribeLoadBalancers: describe(BALANCERS, "LoadBalancers", (resource) => ({
      ...balancer(resource),
      LoadBalancerArn: resource.arn,
      Type: "application",
      State: { Code: resource.state ?? "active" },
    })),
    DescribeTargetGroups: describe(GROUPS, "TargetGroups", ({ id, arn }) => ({
      TargetGroupName: id,
      TargetGroupArn: arn,
    })),
    ...tagCalls(
      "ResourceArns",
      (cx, arn) => cx.getByArn(arn.includes(":targetgroup/") ? GROUPS : BALANCERS, arn),
      ({ arn }) => ({ ResourceArn: arn }),
      (input) => many(input.TagKeys),
    ),
  },
};
