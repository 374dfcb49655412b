import { subnetIds } from "./ec2";
import type { Seeder } from "./seeder";

const [ELB, ELB_V2] = ["elastic-load-balancing", "elastic-load-balancing-v2"];

const readV2: Seeder["read"] = async (call, { arn }) =>
  (await call(ELB_V2, "DescribeTags", { ResourceArns: [arn] })).TagDescriptions[0].Tags;

const listOf = <Item>(Items: readonly Item[]) => ({ Quantity: Items.length, Items });

export const NETWORK_SEEDERS: Record<string, Seeder> = {
  "cloudfront-distributions": {
    async create(call, { name, origins = [`${name}.example.com`], aliases, comment = "", Tags }) {
      const CustomOriginConfig = {
        HTTPPort: 80,
        HTTPSPort: 443,
        OriginProtocolPolicy: "https-only",
      };
      const { Id, ARN } = (
        await call("cloudfront", "CreateDistribution", {
          DistributionConfig: {
            CallerReference: name,
            Comment: comment,
            Enabled: true,
            Aliases: aliases && listOf(aliases),
            Origins: listOf(
              origins.map((DomainName) => ({ Id: DomainName, DomainName, CustomOriginConfig })),
            ),
            DefaultCacheBehavior: { TargetOriginId: origins[0], ViewerProtocolPolicy: "allow-all" },
          },
        })
      ).Distribution;
      if (Tags) await call("cloudfront", "TagResource", { Resource: ARN, Tags: { Items: Tags } });
      return { id: Id, arn: ARN };
    },
    read: async (call, { arn }) =>
      (await call("cloudfront", "ListTagsForResource", { Resource: arn })).Tags.Items,
  },
  "classic-load-balancers": {
    async create(call, { name, region, Tags }) {
      await call(ELB, "CreateLoadBalancer", {
        LoadBalancerName: name,
        AvailabilityZones: [`${region}a`],
        Listeners: [{ Protocol: "HTTP", LoadBalancerPort: 80, InstancePort: 80 }],
        Tags,
      });
      return { id: name };
    },
    read: async (call, { id }) =>
      (await call(ELB, "DescribeTags", { LoadBalancerNames: [id] })).TagDescriptions[0].Tags,
  },
  "load-balancers": {
    async create(call, { name, Tags }) {
      const { LoadBalancers } = await call(ELB_V2, "CreateLoadBalancer", {
        Name: name,
        Subnets: await subnetIds(call),
        Tags,
      });
      return { id: name, arn: LoadBalancers[0].LoadBalancerArn };
    },
    read: readV2,
  },
  "target-groups": {
    async create(call, { name, Tags }) {
      const { TargetGroups } = await call(ELB_V2, "CreateTargetGroup", {
        Name: name,
        TargetType: "lambda",
        Tags,
      });
      return { id: name, arn: TargetGroups[0].TargetGroupArn };
    },
    read: readV2,
  },
  "route53-zones": {
    async create(call, { name, comment, Tags }) {
      const { HostedZone } = await call("route-53", "CreateHostedZone", {
        Name: name,
        CallerReference: name,
        HostedZoneConfig: comment && { Comment: comment },
      });
      const id = HostedZone.Id.split("/").at(-1);
      if (Tags)
        await call("route-53", "ChangeTagsForResource", {
          ResourceType: "hostedzone",
          ResourceId: id,
          AddTags: Tags,
        });
      return { id };
    },
    read: async (call, { id }) =>
      (
        await call("route-53", "ListTagsForResource", {
          ResourceType: "hostedzone",
          ResourceId: id,
        })
      ).ResourceTagSet.Tags,
  },
  "apigateway-rest-apis": {
    create: async (call, { name, description, tags }) => ({
      id: (await call("api-gateway", "CreateRestApi", { name, description, tags })).id,
    }),
    read: async (call, { id }) => (await call("api-gateway", "GetRestApi", { restApiId: id })).tags,
  },
  "apigateway-v2-apis": {
    async create(call, { name, description, tags }) {
      const { ApiId } = await call("apigatewayv2", "CreateApi", {
        Name: name,
        Description: description,
        ProtocolType: "HTTP",
        Tags: tags,
      });
      return { id: ApiId };
    },
    read: async (call, { id }) => (await call("apigatewayv2", "GetApi", { ApiId: id })).Tags,
  },
};
