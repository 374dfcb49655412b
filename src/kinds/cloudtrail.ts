import type * as Sdk from "@aws-sdk/client-cloudtrail";
import { ARN, defineKind, defineService, KEY, PAIRS } from "./machinery/declare";
import { NO_EMPTY_VALUE } from "./machinery/limits";

const cloudtrail = defineService({
  names: ["cloudtrail"],
  load: () => require("@aws-sdk/client-cloudtrail") as typeof Sdk,
  rate: { perSecond: 10 },
  gone: /^(Resource|Trail)NotFoundException:/,
  contended: /^ConflictException:/,
});

export default [
  defineKind({
    name: "cloudtrail-trails",
    description: "CloudTrail trails, each in its home region",
    list: cloudtrail.list("ListTrails", {}, "Trails", "NextToken"),
    keep: (trail, aws) => (trail.HomeRegion ?? aws.region) === aws.region,
    id: "Name",
    arn: "cloudtrail:{region}:{account}:trail/{id}",
    listedArn: "TrailARN",
    keyElements: ["Name"],
    createEvents: { CreateTrail: "requestParameters.name" },
    tagging: cloudtrail.tagging({
      read: ["ListTags", { ResourceIdList: [ARN] }, "ResourceTagList.TagsList", "NextToken"],
      tag: ["AddTags", { ResourceId: ARN, TagsList: PAIRS }],
      untag: ["RemoveTags", { ResourceId: ARN, TagsList: [{ Key: KEY }] }],
      limits: { also: NO_EMPTY_VALUE },
    }),
    pulumi: { "cloudtrail/trail:Trail": { id: "name" } },
  }),
];
