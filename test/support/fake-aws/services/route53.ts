import { restXml } from "../protocols/rest";
import { many, pairsOf, Refusal, tagList, type Service } from "../service";
import type { Stored } from "../store";

const KIND = "route53-zones";
const TAGS = "/2013-04-01/tags/hostedzone";
const rate = { perSecond: 5, shared: "all" };

function tagSet({ id, tags }: Stored) {
  return { ResourceType: "hostedzone", ResourceId: id, Tags: { Tag: tagList(tags) } };
}

export const route53: Service = {
  name: "route53",
  protocol: restXml,
  errors: { invalid: [400, "InvalidInput"] },
  taggingIam: { tag: ["ChangeTagsForResource"], untag: ["ChangeTagsForResource"] },
  kinds: {
    [KIND]: {
      global: true,
      arn: ({ id }) => `route53:::hostedzone/${id}`,
      gone: (id) => new Refusal([404, "NoSuchHostedZone"], `No hosted zone found with ID: ${id}`),
    },
  },
  actions: {
    ListHostedZones: {
      route: "GET /2013-04-01/hostedzone",
      rate,
      run(cx) {
        const { items, next } = cx.page(KIND, {
          token: "marker",
          size: "maxitems",
          max: Infinity,
          most: 100,
        });
        const HostedZone = items.map(
          ({ id, name = `${id.toLowerCase()}.example.`, comment, extra }) => ({
            Id: `/hostedzone/${id}`,
            Name: name,
            CallerReference: id,
            Config: { Comment: comment, PrivateZone: false },
            ...extra,
          }),
        );
        return {
          ListHostedZonesResponse: {
            HostedZones: { HostedZone },
            IsTruncated: next !== undefined,
            NextMarker: next,
            MaxItems: 100,
          },
        };
      },
    },
    ListTagsForResource: {
      route: `GET ${TAGS}/{ResourceId}`,
      rate,
      names: (input) => input.ResourceId,
      run: (cx) => ({
        ListTagsForResourceResponse: { ResourceTagSet: tagSet(cx.get(KIND, cx.input.ResourceId)) },
      }),
    },
    ListTagsForResources: {
      route: `POST ${TAGS}`,
      rate,
      names: (input) => input.ResourceIds?.ResourceId,
      run(cx) {
        const ids = cx.batch("ResourceIds", many(cx.input.ResourceIds?.ResourceId), 10);
        const ResourceTagSet = ids.map((id) => tagSet(cx.get(KIND, id)));
        return { ListTagsForResourcesResponse: { ResourceTagSets: { ResourceTagSet } } };
      },
    },
    ChangeTagsForResource: {
      route: `POST ${TAGS}/{ResourceId}`,
      rate,
      write: true,
      names: (input) => input.ResourceId,
      run(cx) {
        const { AddTags, RemoveTagKeys, ResourceId } = cx.input;
        if (AddTags === undefined && RemoveTagKeys === undefined) throw cx.invalid("No tags given");
        const set = AddTags === undefined ? [] : cx.batch("AddTags", pairsOf(AddTags.Tag), 10);
        const remove =
          RemoveTagKeys === undefined ? [] : cx.batch("RemoveTagKeys", many(RemoveTagKeys.Key), 10);
        cx.write(cx.get(KIND, ResourceId), set, remove);
        return { ChangeTagsForResourceResponse: {} };
      },
    },
  },
};
