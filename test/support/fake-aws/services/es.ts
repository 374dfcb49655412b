import { restJson } from "../protocols/rest";
import { many, pairsOf, Refusal, tagList, type Service } from "../service";
import type { Stored } from "../store";
import { tagActions } from "./tag-actions";

const KIND = "elasticsearch";
const ROOT = "/2015-01-01";

function status({ id, arn, account, state, extra }: Stored) {
  return {
    DomainId: `${account}/${id}`,
    DomainName: id,
    ARN: arn,
    Created: state !== "creating",
    Deleted: state === "deleting",
    Processing: state !== undefined && state !== "active",
    ElasticsearchClusterConfig: {},
    ...extra,
  };
}

const { read } = tagActions("arn", (cx, arn) => cx.getByArn(KIND, arn));
const { tag, untag } = tagActions("ARN", (cx, arn) => {
  const domain = cx.find(KIND, arn);
  if (!domain) throw cx.invalid(`Invalid ARN. Domain not found: ${arn}`);
  return domain;
});

export const es: Service = {
  name: "es",
  protocol: restJson,
  errors: { throttled: [400, "ThrottlingException"], tooManyTags: [409, "LimitExceededException"] },
  taggingIam: { tag: ["AddTags"], untag: ["RemoveTags"] },
  kinds: {
    [KIND]: {
      arn: ({ region, account, id }) => `es:${region}:${account}:domain/${id}`,
      gone: (name) => new Refusal([409, "ResourceNotFoundException"], `Domain not found: ${name}`),
    },
  },
  actions: {
    ListDomainNames: {
      route: `GET ${ROOT}/domain`,
      run: (cx) => ({
        DomainNames: cx
          .all(KIND)
          .map(({ id, engine = "OpenSearch" }) => ({ DomainName: id, EngineType: engine })),
      }),
    },
    DescribeElasticsearchDomain: {
      route: `GET ${ROOT}/es/domain/{DomainName}`,
      names: (input) => input.DomainName,
      run: (cx) => ({ DomainStatus: status(cx.get(KIND, cx.input.DomainName)) }),
    },
    DescribeElasticsearchDomains: {
      route: `POST ${ROOT}/es/domain-info`,
      names: (input) => input.DomainNames,
      run: (cx) => ({
        DomainStatusList: cx
          .batch("DomainNames", many(cx.input.DomainNames), 5)
          .flatMap((name) => cx.find(KIND, name) ?? [])
          .map(status),
      }),
    },
    ListTags: read(({ tags }) => ({ TagList: tagList(tags) }), { route: `GET ${ROOT}/tags` }),
    AddTags: tag((input) => pairsOf(input.TagList), { route: `POST ${ROOT}/tags` }),
    RemoveTags: untag((input) => many(input.TagKeys), { route: `POST ${ROOT}/tags-removal` }),
  },
};
