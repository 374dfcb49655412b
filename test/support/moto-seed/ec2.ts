import type { Call, FullSeed, Seed, Seeder } from "./seeder";

function ec2Seeder(create: (call: Call, seed: FullSeed) => Promise<string>): Seeder {
  return {
    async create(call, seed) {
      const id = await create(call, seed);
      if (seed.Tags) await call("ec2", "CreateTags", { Resources: [id], Tags: seed.Tags });
      return { id };
    },
    read: async (call, { id }) =>
      (await call("ec2", "DescribeTags", { Filters: [{ Name: "resource-id", Values: [id] }] }))
        .Tags,
  };
}

export async function subnetIds(call: Call): Promise<string[]> {
  return (await call("ec2", "DescribeSubnets")).Subnets.slice(0, 2).map(
    (subnet) => subnet.SubnetId,
  );
}

async function instance(call: Call, { keyName, state }: Partial<Seed>) {
  const input = { ImageId: "ami-12345678", MinCount: 1, MaxCount: 1, KeyName: keyName };
  const id = (await call("ec2", "RunInstances", input)).Instances[0].InstanceId;
  if (state === "stopped") await call("ec2", "StopInstances", { InstanceIds: [id] });
  if (state === "terminated") await call("ec2", "TerminateInstances", { InstanceIds: [id] });
  return id;
}

async function volume(call: Call, { region, parent }: Partial<Seed>) {
  const { VolumeId } = await call("ec2", "CreateVolume", {
    Size: 1,
    AvailabilityZone: `${region}a`,
  });
  if (parent)
    await call("ec2", "AttachVolume", { VolumeId, InstanceId: parent, Device: "/dev/sdf" });
  return VolumeId;
}

export const EC2_SEEDERS: Record<string, Seeder> = {
  "ec2-instances": ec2Seeder(instance),
  "ebs-volumes": ec2Seeder(volume),
  "ebs-snapshots": ec2Seeder(async (call, { region, parent, description }) => {
    const VolumeId = parent ?? (await volume(call, { region }));
    return (await call("ec2", "CreateSnapshot", { VolumeId, Description: description })).SnapshotId;
  }),
  "ec2-images": ec2Seeder(
    async (call, { name, description }) =>
      (
        await call("ec2", "CreateImage", {
          InstanceId: await instance(call, {}),
          Name: name,
          Description: description,
        })
      ).ImageId,
  ),
  "security-groups": ec2Seeder(
    async (call, { name, description = "-" }) =>
      (await call("ec2", "CreateSecurityGroup", { GroupName: name, Description: description }))
        .GroupId,
  ),
  "nat-gateways": ec2Seeder(async (call) => {
    const [SubnetId] = await subnetIds(call);
    return (await call("ec2", "CreateNatGateway", { SubnetId, ConnectivityType: "private" }))
      .NatGateway.NatGatewayId;
  }),
  "elastic-ips": ec2Seeder(async (call, { name }) => {
    const Address = /^[\d.]+$/.test(name) ? name : undefined;
    return (await call("ec2", "AllocateAddress", { Domain: "vpc", Address })).AllocationId;
  }),
};
