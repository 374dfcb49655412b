import type * as Sdk from "@aws-sdk/client-kinesis-video";
import { ARN, defineKind, defineService, KEYS, MAP } from "./machinery/declare";

const video = defineService({
  names: ["kinesisvideo"],
  endpointId: "KINESIS_VIDEO",
  load: () => require("@aws-sdk/client-kinesis-video") as typeof Sdk,
  throttled: /^ClientLimitExceededException:/,
});

export default [
  defineKind({
    name: "kinesis-video-streams",
    description: "Kinesis video streams",
    list: video.list("ListStreams", { MaxResults: 1000 }, "StreamInfoList", "NextToken"),
    skip: { Status: ["DELETING"] },
    id: "StreamName",
    arn: "kinesisvideo:{region}:{account}:stream/{id}/*",
    listedArn: "StreamARN",
    keyElements: ["StreamName", "DeviceName"],
    createdAt: "CreationTime",
    tagging: video.tagging({
      read: ["ListTagsForStream", { StreamARN: ARN }, "Tags", "NextToken"],
      tag: ["TagStream", { StreamARN: ARN, Tags: MAP }],
      untag: ["UntagStream", { StreamARN: ARN, TagKeyList: KEYS }],
    }),
    pulumi: { "kinesis/videoStream:VideoStream": { id: "name", DeviceName: "deviceName?" } },
  }),
];
