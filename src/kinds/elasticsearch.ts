import type { ElasticsearchDomainStatus } from "@aws-sdk/client-elasticsearch-service";
import { AwsError, hasCode, hasFault } from "../aws/calls/aws-error";
import type { Scope } from "../aws/calls/scope";
import { messageOf } from "../errors";
import type { Target } from "../resources";
import { arnIn, arnPattern } from "./machinery/arn";
import { defineKind, oneByOne } from "./machinery/define-kind";
import { withFallback } from "./machinery/fallback";
import { ELASTICSEARCH } from "./machinery/services";
import { fromPairs, required, toPairs } from "./machinery/tag-shapes";

type Domain = Partial<ElasticsearchDomainStatus> & { unread?: string };

const DOMAINS_PER_CALL = 5;

export const elasticsearchDomains = defineKind({
  name: "elasticsearch",
  description: "Elasticsearch and OpenSearch domains",
  arnPattern: arnPattern("es", "domain/"),
  tagging: {
    service: ELASTICSEARCH,
    iam: { read: ["ListTags"], write: ["AddTags", "RemoveTags"] },
    ...oneByOne({
      read: async (aws, { arn }) =>
        fromPairs((await aws.call(ELASTICSEARCH, "ListTags", { ARN: arn })).TagList),
      tag: (aws, domain, tags) =>
        aws
          .call(ELASTICSEARCH, "AddTags", { ARN: domain.arn, TagList: toPairs(tags) })
          .catch((error: unknown) => rethrow(aws, domain, error)),
      untag: (aws, domain, TagKeys) =>
        aws
          .call(ELASTICSEARCH, "RemoveTags", { ARN: domain.arn, TagKeys })
          .catch((error: unknown) => rethrow(aws, domain, error)),
    }),
  },
  listActions: ["ListDomainNames", "DescribeElasticsearchDomains"],
  async *pages(aws) {
    const names = await listNames(aws);
    const batches = Array.from({ length: Math.ceil(names.length / DOMAINS_PER_CALL) }, (_, index) =>
      names.slice(index * DOMAINS_PER_CALL, (index + 1) * DOMAINS_PER_CALL),
    );
    yield (await Promise.all(batches.map((batch) => describe(aws, batch)))).flat();
  },
  items: (domains) => domains.filter(({ Deleted }) => !Deleted),
  keyElements: ["DomainId", "DomainName"],
  identify: ({ DomainName: id, ARN, unread }, aws) => ({
    id,
    arn: ARN ?? arnIn(aws, "es", `domain/${id ?? ""}`),
    unread,
  }),
});

async function listNames(aws: Scope): Promise<string[]> {
  const { DomainNames = [] } = await aws.call(ELASTICSEARCH, "ListDomainNames", {});
  return DomainNames.map(({ DomainName }) => required(DomainName, "the name of a domain"));
}

async function describe(aws: Scope, names: string[]): Promise<Domain[]> {
  try {
    return await withFallback<Domain[]>(
      aws,
      {
        iamAction: "es:DescribeElasticsearchDomains",
        otherwise: "domains are described one by one",
      },
      async () => {
        const { DomainStatusList } = await aws.call(ELASTICSEARCH, "DescribeElasticsearchDomains", {
          DomainNames: names,
        });
        return required(DomainStatusList, "the domains");
      },
      async () => (await Promise.all(names.map((name) => describeOne(aws, name)))).flat(),
    );
  } catch (error) {
    if (hasFault(error, "stopped")) throw error;
    return names.map((DomainName) => ({ DomainName, unread: messageOf(error) }));
  }
}

async function describeOne(aws: Scope, DomainName: string): Promise<Domain[]> {
  try {
    const { DomainStatus } = await aws.call(ELASTICSEARCH, "DescribeElasticsearchDomain", {
      DomainName,
    });
    return [required(DomainStatus, "the domain")];
  } catch (error) {
    if (hasFault(error, "gone")) return [];
    throw error;
  }
}

/** A write answers a bad tag and a vanished domain with the same code. */
async function rethrow(aws: Scope, domain: Target, error: unknown): Promise<never> {
  if (!hasCode(error, "ValidationException") || error.fault !== "refused") throw error;
  const isListed = await listNames(aws).then(
    (names) => names.includes(domain.id),
    () => true,
  );
  throw isListed ? error : new AwsError("gone", error.message, error.details);
}
