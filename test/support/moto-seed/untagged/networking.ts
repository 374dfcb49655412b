import { subnetIds } from "../ec2";
import { ROLE, by, type Maker, type Order } from "./maker";

async function loadBalancer({ call, name }: Order, Type: string) {
  const input = { Name: `${name}-${Type}`, Type, Subnets: await subnetIds(call) };
  return (await call("elastic-load-balancing-v2", "CreateLoadBalancer", input)).LoadBalancers[0]
    .LoadBalancerArn;
}

export const NETWORKING: Record<string, Maker> = {
  vpcs: by("ec2", "CreateVpc", () => ({ CidrBlock: "10.0.0.0/16" }), "Vpc.VpcId"),
  subnets: by(
    "ec2",
    "CreateSubnet",
    async ({ make }) => ({ VpcId: await make("vpcs"), CidrBlock: "10.0.0.0/24" }),
    "Subnet.SubnetId",
  ),
  "route-tables": by(
    "ec2",
    "CreateRouteTable",
    async ({ make }) => ({ VpcId: await make("vpcs") }),
    "RouteTable.RouteTableId",
  ),
  "network-acls": by(
    "ec2",
    "CreateNetworkAcl",
    async ({ make }) => ({ VpcId: await make("vpcs") }),
    "NetworkAcl.NetworkAclId",
  ),
  "internet-gateways": by(
    "ec2",
    "CreateInternetGateway",
    () => ({}),
    "InternetGateway.InternetGatewayId",
  ),
  "network-interfaces": by(
    "ec2",
    "CreateNetworkInterface",
    async ({ call }) => ({ SubnetId: (await subnetIds(call))[0] }),
    "NetworkInterface.NetworkInterfaceId",
  ),
  "vpc-endpoints": by(
    "ec2",
    "CreateVpcEndpoint",
    async ({ make, region }) => ({
      VpcId: await make("vpcs"),
      ServiceName: `com.amazonaws.${region}.s3`,
    }),
    "VpcEndpoint.VpcEndpointId",
  ),
  "vpc-endpoint-services": by(
    "ec2",
    "CreateVpcEndpointServiceConfiguration",
    async (order) => ({ NetworkLoadBalancerArns: [await loadBalancer(order, "network")] }),
    "ServiceConfiguration.ServiceId",
  ),
  "vpc-peering-connections": by(
    "ec2",
    "CreateVpcPeeringConnection",
    async ({ make }) => ({ VpcId: await make("vpcs"), PeerVpcId: await make("vpcs") }),
    "VpcPeeringConnection.VpcPeeringConnectionId",
  ),
  "vpc-flow-logs": by(
    "ec2",
    "CreateFlowLogs",
    async ({ make }) => ({
      ResourceType: "VPC",
      ResourceIds: [await make("vpcs")],
      TrafficType: "ALL",
      LogGroupName: await make("cloudwatch-groups"),
      DeliverLogsPermissionArn: ROLE,
    }),
    "FlowLogIds.0",
  ),
  "transit-gateways": by(
    "ec2",
    "CreateTransitGateway",
    () => ({}),
    "TransitGateway.TransitGatewayId",
  ),
  "transit-gateway-attachments": by(
    "ec2",
    "CreateTransitGatewayVpcAttachment",
    async ({ call, make }) => ({
      TransitGatewayId: await make("transit-gateways"),
      VpcId: await make("vpcs"),
      SubnetIds: await subnetIds(call),
    }),
    "TransitGatewayVpcAttachment.TransitGatewayAttachmentId",
  ),
  "vpn-connections": by(
    "ec2",
    "CreateVpnConnection",
    async ({ make }) => ({
      Type: "ipsec.1",
      CustomerGatewayId: await make("customer-gateways"),
      VpnGatewayId: await make("vpn-gateways"),
    }),
    "VpnConnection.VpnConnectionId",
  ),
  "vpn-gateways": by(
    "ec2",
    "CreateVpnGateway",
    () => ({ Type: "ipsec.1" }),
    "VpnGateway.VpnGatewayId",
  ),
  "customer-gateways": by(
    "ec2",
    "CreateCustomerGateway",
    () => ({ Type: "ipsec.1", PublicIp: "192.0.2.1", BgpAsn: 65000 }),
    "CustomerGateway.CustomerGatewayId",
  ),
  "load-balancer-listeners": by(
    "elastic-load-balancing-v2",
    "CreateListener",
    async (order) => ({
      LoadBalancerArn: await loadBalancer(order, "application"),
      Protocol: "HTTP",
      Port: 80,
      DefaultActions: [
        {
          Type: "fixed-response",
          FixedResponseConfig: { StatusCode: "200", ContentType: "text/plain" },
        },
      ],
    }),
    "Listeners.0.ListenerArn",
  ),
  "route53-health-checks": by(
    "route-53",
    "CreateHealthCheck",
    ({ name }) => ({
      CallerReference: name,
      HealthCheckConfig: { Type: "HTTP", FullyQualifiedDomainName: `${name}.example.com` },
    }),
    "HealthCheck.Id",
  ),
  "route53-resolver-endpoints": by(
    "route53resolver",
    "CreateResolverEndpoint",
    async ({ call, make, name }) => ({
      CreatorRequestId: name,
      Name: name,
      Direction: "INBOUND",
      SecurityGroupIds: [await make("security-groups")],
      IpAddresses: (await subnetIds(call)).map((SubnetId) => ({ SubnetId })),
    }),
    "ResolverEndpoint.Id",
  ),
  "direct-connect-connections": by(
    "direct-connect",
    "CreateConnection",
    ({ name }) => ({ connectionName: name, location: "EqDC2", bandwidth: "1Gbps" }),
    "connectionId",
  ),
  "vpc-lattice-services": by(
    "vpc-lattice",
    "CreateService",
    ({ name }) => ({ name, authType: "NONE" }),
    "id",
  ),
  async "cloud-map-namespaces"({ call, name }) {
    const { OperationId } = await call("servicediscovery", "CreateHttpNamespace", { Name: name });
    return (await call("servicediscovery", "GetOperation", { OperationId })).Operation.Targets
      .NAMESPACE;
  },
  "waf-web-acls": by("wafv2", "CreateWebACL", ({ name }) => ({
    Name: name,
    Scope: "REGIONAL",
    DefaultAction: { Allow: {} },
    VisibilityConfig: {
      SampledRequestsEnabled: false,
      CloudWatchMetricsEnabled: false,
      MetricName: name,
    },
  })),
};
