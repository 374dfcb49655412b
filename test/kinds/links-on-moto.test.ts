import { AutoScaling } from "@aws-sdk/client-auto-scaling";
import { Batch } from "@aws-sdk/client-batch";
import { CloudFormation } from "@aws-sdk/client-cloudformation";
import { CloudWatchLogs } from "@aws-sdk/client-cloudwatch-logs";
import { EC2 } from "@aws-sdk/client-ec2";
import { ECS } from "@aws-sdk/client-ecs";
import { EKS } from "@aws-sdk/client-eks";
import { ElasticLoadBalancingV2 } from "@aws-sdk/client-elastic-load-balancing-v2";
import { IAM } from "@aws-sdk/client-iam";
import { RDS } from "@aws-sdk/client-rds";
import type { Plan } from "../../src/plan/types";
import { loopbackEnv, useEnv } from "../support/environment";
import { type Moto, startMoto } from "../support/moto";
import { policy } from "./harness";

const Tags = (Value: string) => [{ Key: "team", Value }];
const tags = (value: string) => [{ key: "team", value }];
const tagged = (ResourceType: any, team: string) => ({
  TagSpecifications: [{ ResourceType, Tags: Tags(team) }],
});
const ImageId = "ami-12345678";

/** Each parent's team is its own, so a child's team tells which link was followed. */
async function seed(endpoint: string) {
  const config = {
    endpoint,
    region: "us-east-1",
    credentials: { accessKeyId: "testing", secretAccessKey: "testing" },
  };
  const [ec2, ecs, eks, elb] = [
    new EC2(config),
    new ECS(config),
    new EKS(config),
    new ElasticLoadBalancingV2(config),
  ];
  const { Subnets } = await ec2.describeSubnets({});
  const { SubnetId, VpcId } = Subnets[0];
  const { Role } = await new IAM(config).createRole({
    RoleName: "role",
    AssumeRolePolicyDocument: JSON.stringify({ Version: "2012-10-17", Statement: [] }),
  });
  const { GroupId } = await ec2.createSecurityGroup({
    GroupName: "all",
    Description: "all",
    VpcId,
  });

  const autoScaling = new AutoScaling(config);
  await autoScaling.createLaunchConfiguration({
    LaunchConfigurationName: "web",
    ImageId,
    InstanceType: "t3.micro",
  });
  await autoScaling.createAutoScalingGroup({
    ...{ AutoScalingGroupName: "web", LaunchConfigurationName: "web", MinSize: 1, MaxSize: 1 },
    VPCZoneIdentifier: SubnetId,
    Tags: [{ ...Tags("group")[0], PropagateAtLaunch: false }],
  });

  const { Instances } = await ec2.runInstances({
    ImageId,
    MinCount: 1,
    MaxCount: 1,
    ...tagged("instance", "instance"),
  });
  await ec2.createImage({
    InstanceId: Instances[0].InstanceId,
    Name: "base",
    ...tagged("image", "image"),
  });

  const { AllocationId } = await ec2.allocateAddress({ Domain: "vpc" });
  await ec2.createNatGateway({ SubnetId, AllocationId, ...tagged("natgateway", "nat") });
  await ec2.createVpcEndpoint({
    ...{ VpcId, SubnetIds: [SubnetId], ServiceName: "com.amazonaws.us-east-1.sqs" },
    ...{ VpcEndpointType: "Interface", ...tagged("vpc-endpoint", "endpoint") },
  });
  const { NetworkInterface } = await ec2.createNetworkInterface({
    SubnetId,
    ...tagged("network-interface", "interface"),
  });
  await ec2.associateAddress({
    AllocationId: (await ec2.allocateAddress({ Domain: "vpc" })).AllocationId,
    NetworkInterfaceId: NetworkInterface.NetworkInterfaceId,
  });

  const { TargetGroups } = await elb.createTargetGroup({
    Name: "api",
    Protocol: "HTTP",
    Port: 80,
    VpcId,
  });
  const cluster = "main";
  await ecs.createCluster({ clusterName: cluster });
  const containerDefinitions = [{ name: "app", image: "app", memory: 128 }];
  await ecs.registerTaskDefinition({
    family: "job",
    networkMode: "awsvpc",
    containerDefinitions,
    tags: tags("definition"),
  });
  await ecs.createService({
    ...{
      cluster,
      serviceName: "api",
      taskDefinition: "job",
      desiredCount: 0,
      tags: tags("service"),
    },
    loadBalancers: [
      { targetGroupArn: TargetGroups[0].TargetGroupArn, containerName: "app", containerPort: 80 },
    ],
  });
  const networkConfiguration = {
    awsvpcConfiguration: { subnets: [SubnetId], securityGroups: [GroupId] },
  };
  for (const group of [undefined, "service:api"]) {
    await ecs.runTask({
      cluster,
      taskDefinition: "job",
      launchType: "FARGATE",
      group,
      networkConfiguration,
    });
  }

  await eks.createCluster({
    name: "kube",
    roleArn: Role.Arn,
    resourcesVpcConfig: {},
    tags: { team: "cluster" },
  });
  await ec2.createVolume({
    ...{ AvailabilityZone: "us-east-1a", Size: 1 },
    TagSpecifications: [
      { ResourceType: "volume", Tags: [{ Key: "kubernetes.io/cluster/kube", Value: "owned" }] },
    ],
  });
  await new Batch(config).createComputeEnvironment({
    computeEnvironmentName: "jobs",
    type: "UNMANAGED",
    serviceRole: Role.Arn,
    tags: { team: "batch" },
  });
  await new RDS(config).createDBInstance({
    DBInstanceIdentifier: "orders",
    DBInstanceClass: "db.t3.micro",
    Engine: "postgres",
    Tags: Tags("database"),
  });
  const logs = new CloudWatchLogs(config);
  for (const logGroupName of ["/aws/rds/instance/orders/error", "/aws/eks/kube/cluster"]) {
    await logs.createLogGroup({ logGroupName });
  }
  const Resources = {
    Queue: { Type: "AWS::SQS::Queue", Properties: { QueueName: "jobs" } },
    Group: { Type: "AWS::Logs::LogGroup", Properties: { LogGroupName: "declared" } },
  };
  await new CloudFormation(config).createStack({
    StackName: "shop",
    TemplateBody: JSON.stringify({ Resources }),
    Tags: Tags("stack"),
  });
}

let moto: Moto;
let plan: Plan;

beforeAll(async () => {
  moto = await startMoto({ MOTO_EC2_LOAD_DEFAULT_AMIS: "false" });
  useEnv(loopbackEnv(moto.url));
  await seed(moto.url);
  const kinds = [
    ...["ec2-instances", "ebs-volumes", "ebs-snapshots", "elastic-ips", "network-interfaces"],
    ...["ecs-clusters", "ecs-tasks", "target-groups", "cloudwatch-groups", "sqs-queues"],
  ];
  const from = [
    "any",
    "nat-gateways",
    "vpc-endpoints",
    "eks-clusters",
    "batch-compute-environments",
  ];
  plan = await policy(kinds, { inherit: { name: "team", from } }).plan();
}, 180_000);
afterAll(() => moto.close());

test("each link that moto serves leads to its parent", () => {
  const found = plan.resources.map(({ kind, changes }) => `${kind} ${changes[0].newValue}`);

  expect(plan.unread).toEqual([]);
  expect([...new Set(found)].sort()).toEqual([
    ...["cloudwatch-groups cluster", "cloudwatch-groups database", "cloudwatch-groups stack"],
    ...["ebs-snapshots image", "ebs-volumes cluster", "ebs-volumes group", "ebs-volumes instance"],
    ...["ec2-instances group", "ecs-clusters batch", "ecs-tasks definition", "ecs-tasks service"],
    ...["elastic-ips interface", "elastic-ips nat", "network-interfaces definition"],
    ...["network-interfaces endpoint", "network-interfaces group", "network-interfaces instance"],
    ...["network-interfaces nat", "network-interfaces service", "sqs-queues stack"],
    "target-groups service",
  ]);
});

test("its group, service and database do not pass the tag on", () => {
  expect(plan.notPassedOn.map(({ id }) => id)).toEqual(["web", "main/api", "orders"]);
});
