import { CREATED, many } from "../service";
import type { Stored } from "../store";

/** One of EC2's kinds, with the names that its Describe call uses. */
export interface Ec2Kind {
  readonly name: string;
  readonly idPrefix: string;
  readonly arnType: string;
  /** Its ARN names no account. */
  readonly shareable?: boolean;
  readonly notFound: string;
  readonly describe: string;
  readonly idsMember: string;
  readonly idFilter: string;
  readonly listMember: string;
  readonly stateFilter?: readonly [filter: string, healthy: string];
  /** Undefined if its list has no pages. */
  readonly maxPage?: number;
  readonly entry: (resource: Stored, state: string | undefined) => object;
}

const STATE_CODES: Readonly<Record<string, number>> = {
  pending: 0,
  running: 16,
  "shutting-down": 32,
  terminated: 48,
  stopping: 64,
  stopped: 80,
};

export const EC2_KINDS: readonly Ec2Kind[] = [
  {
    name: "ec2-instances",
    idPrefix: "i-",
    arnType: "instance",
    notFound: "InvalidInstanceID.NotFound",
    describe: "DescribeInstances",
    idsMember: "InstanceId",
    idFilter: "instance-id",
    listMember: "reservationSet",
    stateFilter: ["instance-state-name", "running"],
    maxPage: 1000,
    entry: (resource, state = "") => ({
      instanceId: resource.id,
      instanceState: { code: STATE_CODES[state], name: state },
      instanceType: "t3.micro",
      keyName: resource.keyName,
      launchTime: CREATED,
      metadataOptions: {
        instanceMetadataTags: resource.instanceMetadataTags ? "enabled" : "disabled",
      },
    }),
  },
  {
    name: "ebs-volumes",
    idPrefix: "vol-",
    arnType: "volume",
    notFound: "InvalidVolume.NotFound",
    describe: "DescribeVolumes",
    idsMember: "VolumeId",
    idFilter: "volume-id",
    listMember: "volumeSet",
    stateFilter: ["status", "available"],
    maxPage: 1000,
    entry: ({ id, parent }, status) => ({
      volumeId: id,
      status: parent && status === "available" ? "in-use" : status,
      attachmentSet: {
        item: many(parent).map((instanceId) => ({ volumeId: id, instanceId, status: "attached" })),
      },
    }),
  },
  {
    name: "ebs-snapshots",
    idPrefix: "snap-",
    arnType: "snapshot",
    shareable: true,
    notFound: "InvalidSnapshot.NotFound",
    describe: "DescribeSnapshots",
    idsMember: "SnapshotId",
    idFilter: "snapshot-id",
    listMember: "snapshotSet",
    stateFilter: ["status", "completed"],
    maxPage: 1000,
    entry: (resource, status) => ({
      snapshotId: resource.id,
      // What AWS shows for a snapshot that was copied, and so has no volume.
      volumeId: many(resource.parent)[0] ?? "vol-ffffffff",
      status,
      ownerId: resource.owner ?? resource.account,
      description: resource.description ?? "",
    }),
  },
  {
    name: "ec2-images",
    idPrefix: "ami-",
    arnType: "image",
    shareable: true,
    notFound: "InvalidAMIID.NotFound",
    describe: "DescribeImages",
    idsMember: "ImageId",
    idFilter: "image-id",
    listMember: "imagesSet",
    stateFilter: ["state", "available"],
    maxPage: 1000,
    entry: (resource, imageState) => ({
      imageId: resource.id,
      imageState,
      imageOwnerId: resource.owner ?? resource.account,
      name: resource.name,
      description: resource.description,
    }),
  },
  {
    name: "security-groups",
    idPrefix: "sg-",
    arnType: "security-group",
    notFound: "InvalidGroup.NotFound",
    describe: "DescribeSecurityGroups",
    idsMember: "GroupId",
    idFilter: "group-id",
    listMember: "securityGroupInfo",
    maxPage: 1000,
    entry: (resource) => ({
      groupId: resource.id,
      groupName: resource.name,
      groupDescription: resource.description,
      ownerId: resource.owner ?? resource.account,
      securityGroupArn: resource.arn,
    }),
  },
  {
    name: "nat-gateways",
    idPrefix: "nat-",
    arnType: "natgateway",
    notFound: "NatGatewayNotFound",
    describe: "DescribeNatGateways",
    idsMember: "NatGatewayId",
    idFilter: "nat-gateway-id",
    listMember: "natGatewaySet",
    stateFilter: ["state", "available"],
    maxPage: 1000,
    entry: ({ id }, state) => ({ natGatewayId: id, state }),
  },
  {
    name: "elastic-ips",
    idPrefix: "eipalloc-",
    arnType: "elastic-ip",
    notFound: "InvalidAllocationID.NotFound",
    describe: "DescribeAddresses",
    idsMember: "AllocationId",
    idFilter: "allocation-id",
    listMember: "addressesSet",
    entry: ({ id, name }) => ({ allocationId: id, domain: "vpc", publicIp: name }),
  },
];
