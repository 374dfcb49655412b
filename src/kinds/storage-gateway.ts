import type * as Sdk from "@aws-sdk/client-storage-gateway";
import { ARN, defineKind, defineService, KEYS, PAIRS } from "./machinery/declare";

const storageGateway = defineService({
  names: ["storagegateway"],
  endpointId: "STORAGE_GATEWAY",
  load: () => require("@aws-sdk/client-storage-gateway") as typeof Sdk,
  gone: /^InvalidGatewayRequestException:.*not found/,
});

export default [
  defineKind({
    name: "storage-gateways",
    description: "Storage Gateway gateways",
    list: storageGateway.list("ListGateways", {}, "Gateways", "Marker"),
    id: "GatewayId",
    arn: "storagegateway:{region}:{account}:gateway/{id}",
    listedArn: "GatewayARN",
    keyElements: ["GatewayName"],
    tagging: storageGateway.tagging({
      read: ["ListTagsForResource", { ResourceARN: ARN }, "Tags", "Marker"],
      tag: ["AddTagsToResource", { ResourceARN: ARN, Tags: PAIRS }],
      untag: ["RemoveTagsFromResource", { ResourceARN: ARN, TagKeys: KEYS }],
    }),
    pulumi: { "storagegateway/gateway:Gateway": { GatewayName: "gatewayName" } },
  }),
];
