import { parentsOf } from "./machinery/define-kind";
import { ec2Kind } from "./machinery/ec2-tagging";
import { EC2 } from "./machinery/services";

const MaxResults = 1000;
const next = (page: { NextToken?: string | undefined }): string | undefined => page.NextToken;

const METADATA_KEY = /^(?!(\.|\.\.|_index)$)[A-Za-z0-9+\-=.,_:@]+$/;
/** What a copied snapshot names as its volume. */
const NO_VOLUME = "vol-ffffffff";

export const ec2Instances = ec2Kind({
  name: "ec2-instances",
  description: "EC2 instances, running or stopped",
  type: "instance",
  idFilter: "instance-id",
  listActions: ["DescribeInstances"],
  pages(aws, byId) {
    // An instance that began to stop or start since it was listed is not gone.
    const Values = ["running", "stopped", ...(byId ? ["pending", "stopping"] : [])];
    const Filters = [...(byId ?? []), { Name: "instance-state-name", Values }];
    return aws.pages(EC2, "DescribeInstances", { Filters, MaxResults }, "NextToken", next);
  },
  items: (page) => page.Reservations?.flatMap((reservation) => reservation.Instances ?? []),
  keyElements: ["KeyName"],
  identify: ({ InstanceId, MetadataOptions }) => ({
    id: InstanceId,
    ...(MetadataOptions?.InstanceMetadataTags === "enabled" && {
      details: { metadataTags: "enabled" },
    }),
  }),
  alsoRefuses: {
    summary:
      "with tags in instance metadata, keys take only ASCII letters, digits and + - = . , _ : @",
    refusal: (key, _value, target) =>
      target?.details?.metadataTags === "enabled" && !METADATA_KEY.test(key)
        ? "the instance shows tags in its metadata, where a key takes only ASCII letters, digits and + - = . , _ : @, and cannot be ., .. or _index"
        : undefined,
  },
});

export const ebsVolumes = ec2Kind({
  name: "ebs-volumes",
  description: "EBS volumes",
  type: "volume",
  idFilter: "volume-id",
  parentKinds: ["ec2-instances"],
  listActions: ["DescribeVolumes"],
  pages: (aws, Filters) =>
    aws.pages(EC2, "DescribeVolumes", { Filters, MaxResults }, "NextToken", next),
  items: (page) => page.Volumes?.filter(({ State }) => State !== "deleting" && State !== "deleted"),
  keyElements: [],
  identify: ({ VolumeId, Attachments = [] }) => ({
    id: VolumeId,
    parents: parentsOf("ec2-instances", ...Attachments.map(({ InstanceId }) => InstanceId)),
  }),
});

export const ebsSnapshots = ec2Kind({
  name: "ebs-snapshots",
  description: "EBS snapshots that the account owns",
  type: "snapshot",
  arnHasAccount: false,
  idFilter: "snapshot-id",
  parentKinds: ["ebs-volumes"],
  listActions: ["DescribeSnapshots"],
  pages: (aws, Filters) =>
    aws.pages(
      EC2,
      "DescribeSnapshots",
      { OwnerIds: ["self"], Filters, MaxResults },
      "NextToken",
      next,
    ),
  items: (page, aws) => page.Snapshots?.filter(({ OwnerId }) => OwnerId === aws.accountId),
  keyElements: ["Description"],
  identify: ({ SnapshotId, VolumeId }) => ({
    id: SnapshotId,
    parents: parentsOf("ebs-volumes", VolumeId === NO_VOLUME ? undefined : VolumeId),
  }),
});

export const ec2Images = ec2Kind({
  name: "ec2-images",
  description: "AMIs that the account owns, disabled ones too",
  type: "image",
  arnHasAccount: false,
  idFilter: "image-id",
  listActions: ["DescribeImages"],
  pages: (aws, Filters) =>
    aws.pages(
      EC2,
      "DescribeImages",
      { Owners: ["self"], IncludeDisabled: true, Filters, MaxResults },
      "NextToken",
      next,
    ),
  items: (page) => page.Images?.filter(({ State }) => State !== "deregistered"),
  keyElements: ["Name", "Description"],
  identify: (image) => ({ id: image.ImageId }),
});

export const securityGroups = ec2Kind({
  name: "security-groups",
  description: "Security groups that the account owns",
  type: "security-group",
  idFilter: "group-id",
  listActions: ["DescribeSecurityGroups"],
  pages: (aws, Filters) =>
    aws.pages(EC2, "DescribeSecurityGroups", { Filters, MaxResults }, "NextToken", next),
  items: (page, aws) => page.SecurityGroups?.filter(({ OwnerId }) => OwnerId === aws.accountId),
  keyElements: ["GroupName", "Description"],
  identify: (group) => ({ id: group.GroupId }),
});

export const natGateways = ec2Kind({
  name: "nat-gateways",
  description: "NAT gateways, pending or available",
  type: "natgateway",
  idFilter: "nat-gateway-id",
  listActions: ["DescribeNatGateways"],
  pages: (aws, Filter) =>
    aws.pages(EC2, "DescribeNatGateways", { Filter, MaxResults }, "NextToken", next),
  items: (page) =>
    page.NatGateways?.filter(({ State }) => State === "pending" || State === "available"),
  keyElements: [],
  identify: (gateway) => ({ id: gateway.NatGatewayId }),
});

export const elasticIps = ec2Kind({
  name: "elastic-ips",
  description: "Elastic IP addresses",
  type: "elastic-ip",
  idFilter: "allocation-id",
  listActions: ["DescribeAddresses"],
  async *pages(aws, Filters) {
    yield await aws.call(EC2, "DescribeAddresses", { Filters });
  },
  items: (page) => page.Addresses?.filter(({ AllocationId }) => AllocationId),
  keyElements: ["PublicIp"],
  identify: (address) => ({ id: address.AllocationId }),
});
