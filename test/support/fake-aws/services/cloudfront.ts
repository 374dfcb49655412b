import { restXml } from "../protocols/rest";
import { CREATED, many, pairsOf, Refusal, tagList, type Service } from "../service";
import type { Stored } from "../store";
import { tagActions } from "./tag-actions";

const KIND = "cloudfront-distributions";
const TAGGING = "/2020-05-31/tagging";

function counted(member: string, items: readonly unknown[]) {
  return { Quantity: items.length, Items: items.length > 0 ? { [member]: items } : undefined };
}

function summary({ id, arn, state, origins = [], aliases = [], comment = "", extra }: Stored) {
  return {
    Id: id,
    ARN: arn,
    Status: state ?? "Deployed",
    LastModifiedTime: CREATED,
    DomainName: `d${id.toLowerCase()}.cdn.example`,
    Aliases: counted("CNAME", aliases),
    Origins: counted(
      "Origin",
      origins.map((DomainName) => ({ Id: DomainName, DomainName })),
    ),
    Comment: comment,
    Enabled: true,
    ...extra,
  };
}

const { read, tag, untag } = tagActions("Resource", (cx, arn) => cx.getByArn(KIND, arn));

export const cloudfront: Service = {
  name: "cloudfront",
  protocol: restXml,
  errors: { invalid: [400, "InvalidArgument"], badTag: [400, "InvalidTagging"] },
  taggingIam: { tag: ["TagResource"], untag: ["UntagResource"] },
  kinds: {
    [KIND]: {
      global: true,
      limits: { characters: /^[A-Za-z0-9 _.:/=+\-@]*$/ },
      arn: ({ account, id }) => `cloudfront::${account}:distribution/${id}`,
      gone: () => new Refusal([404, "NoSuchResource"], "The specified resource does not exist."),
    },
  },
  actions: {
    ListDistributions: {
      route: "GET /2020-05-31/distribution",
      run(cx) {
        const paging = { token: "Marker", size: "MaxItems", max: Infinity, most: 100 };
        const { items, next } = cx.page(KIND, paging);
        return {
          DistributionList: {
            Marker: String(cx.input.Marker ?? ""),
            NextMarker: next,
            MaxItems: 100,
            IsTruncated: next !== undefined,
            ...counted("DistributionSummary", items.map(summary)),
          },
        };
      },
    },
    ListTagsForResource: read(({ tags }) => ({ Tags: { Items: { Tag: tagList(tags) } } }), {
      route: `GET ${TAGGING}`,
    }),
    TagResource: tag((input) => pairsOf(input.Items?.Tag), {
      route: `POST ${TAGGING}?Operation=Tag`,
      status: 204,
    }),
    UntagResource: untag((input) => many(input.Items?.Key), {
      route: `POST ${TAGGING}?Operation=Untag`,
      status: 204,
    }),
  },
};
