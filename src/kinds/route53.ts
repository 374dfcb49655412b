import { arnIn, arnPattern } from "./machinery/arn";
import { defineKind, writesOneByOne } from "./machinery/define-kind";
import { ROUTE_53 } from "./machinery/services";
import { tagsOfEach, toPairs } from "./machinery/tag-shapes";

const ResourceType = "hostedzone";

export const route53Zones = defineKind({
  name: "route53-zones",
  description: "Route 53 hosted zones",
  reach: "global",
  arnPattern: arnPattern("route53", "hostedzone/"),
  tagging: {
    service: ROUTE_53,
    iam: { read: ["ListTagsForResources"], write: ["ChangeTagsForResource"] },
    batch: { read: 10, keys: 10 },
    async read(aws, targets) {
      const input = { ResourceType, ResourceIds: targets.map(({ id }) => id) } as const;
      const { ResourceTagSets } = await aws.call(ROUTE_53, "ListTagsForResources", input);
      return tagsOfEach(targets, ({ id }) => ResourceTagSets?.find((set) => set.ResourceId === id));
    },
    ...writesOneByOne({
      tag: (aws, { id }, tags) =>
        aws.call(ROUTE_53, "ChangeTagsForResource", {
          ResourceType,
          ResourceId: id,
          AddTags: toPairs(tags),
        }),
      untag: (aws, { id }, keys) =>
        aws.call(ROUTE_53, "ChangeTagsForResource", {
          ResourceType,
          ResourceId: id,
          RemoveTagKeys: keys,
        }),
    }),
  },
  listActions: ["ListHostedZones"],
  pages: (aws) =>
    aws.pages(ROUTE_53, "ListHostedZones", { MaxItems: 100 }, "Marker", (page) =>
      page.IsTruncated === false ? undefined : page.NextMarker,
    ),
  items: (page) =>
    page.HostedZones?.map((zone) => ({
      id: zone.Id?.replace("/hostedzone/", ""),
      // People, and so their patterns, leave out the final dot.
      Name: zone.Name?.replace(/\.$/, ""),
      Comment: zone.Config?.Comment,
    })),
  keyElements: ["Name", "Comment"],
  identify: ({ id }, aws) => ({
    id,
    arn: arnIn(aws, "route53", `hostedzone/${id ?? ""}`, { region: "", accountId: "" }),
  }),
});
