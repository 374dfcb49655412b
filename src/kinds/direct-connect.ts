import type * as Sdk from "@aws-sdk/client-direct-connect";
import { ARN, defineKind, defineService, KEYS, LOWER_PAIRS } from "./machinery/declare";

const directConnect = defineService({
  names: ["directconnect"],
  endpointId: "DIRECT_CONNECT",
  load: () => require("@aws-sdk/client-direct-connect") as typeof Sdk,
  gone: /^DirectConnectClientException:.*(not found|does not exist|could not find)/i,
});

const tagging = directConnect.tagging({
  read: ["DescribeTags", { resourceArns: [ARN] }, "resourceTags.tags"],
  tag: ["TagResource", { resourceArn: ARN, tags: LOWER_PAIRS }],
  untag: ["UntagResource", { resourceArn: ARN, tagKeys: KEYS }],
});

export default [
  defineKind({
    name: "direct-connect-connections",
    description: "Direct Connect connections that the account owns",
    list: directConnect.list("DescribeConnections", {}, "connections", "nextToken"),
    skip: { connectionState: ["deleting", "deleted", "rejected"] },
    owner: "ownerAccount",
    id: "connectionId",
    arn: "directconnect:{region}:{account}:dxcon/{id}",
    keyElements: ["connectionName", "location"],
    tagging,
    pulumi: { "directconnect/connection:Connection": { ConnectionName: "name" } },
  }),
  defineKind({
    name: "direct-connect-interfaces",
    description: "Direct Connect virtual interfaces that the account owns",
    list: directConnect.list("DescribeVirtualInterfaces", {}, "virtualInterfaces", "nextToken"),
    skip: { virtualInterfaceState: ["deleting", "deleted", "rejected"] },
    owner: "ownerAccount",
    id: "virtualInterfaceId",
    arn: "directconnect:{region}:{account}:dxvif/{id}",
    keyElements: { Name: "virtualInterfaceName" },
    parents: { "direct-connect-connections": "connectionId" },
    tagging,
    pulumi: {
      "directconnect/privateVirtualInterface:PrivateVirtualInterface": { Name: "name" },
      "directconnect/publicVirtualInterface:PublicVirtualInterface": { Name: "name" },
      "directconnect/transitVirtualInterface:TransitVirtualInterface": { Name: "name" },
    },
  }),
];
