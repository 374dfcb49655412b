import type * as Sdk from "@aws-sdk/client-elasticsearch-service";
import { AwsError, hasCode, hasFault } from "../aws/calls/aws-error";
import type { Scope } from "../aws/calls/scope";
import { messageOf } from "../errors";
import { chunks } from "../lists";
import type { Target } from "../resources";
import { ARN, defineKind, defineService, KEYS, PAIRS, refined } from "./machinery/declare";
import { withFallback } from "./machinery/fallback";
import { collect } from "./machinery/request";
import { required } from "./machinery/tag-shapes";

const es = defineService({
  names: ["es", "elasticsearch", "elasticsearchservice", "opensearch", "opensearchservice"],
  endpointId: "ELASTICSEARCH_SERVICE",
  load: () => require("@aws-sdk/client-elasticsearch-service") as typeof Sdk,
  gone: /^ResourceNotFoundException:|^ValidationException:.*Domain not found/i,
  // Too many tags, under a name that the SDK takes for throttling.
  final: /^LimitExceededException:/,
});

type Domain = Partial<Sdk.ElasticsearchDomainStatus> & { unread?: string };

const BATCH = 5;
const iamAction = "es:DescribeElasticsearchDomains";
const ONE_BY_ONE = { iamAction, otherwise: "domains are described one by one" };
const names = es.list("ListDomainNames", {}, "DomainNames");

export default [
  defineKind({
    name: "elasticsearch",
    description: "Elasticsearch and OpenSearch domains",
    list: refined(names, (aws, page) => chunks(page, BATCH).map((it) => describe(aws, it))),
    keep: ({ Deleted }) => !Deleted,
    id: "DomainName",
    arn: "es:{region}:{account}:domain/{id}",
    listedArn: "ARN",
    keyElements: ["DomainId", "DomainName"],
    more: ({ unread }) => ({ unread }),
    createEvents: {
      CreateElasticsearchDomain: "requestParameters.domainName",
      CreateDomain: "requestParameters.domainName",
    },
    tagging: es.tagging({
      read: ["ListTags", { ARN }, "TagList"],
      tag: ["AddTags", { ARN, TagList: PAIRS }],
      untag: ["RemoveTags", { ARN, TagKeys: KEYS }],
      iam: { read: [iamAction] },
      clarify: goneOrRefused,
    }),
    pulumi: {
      "elasticsearch/domain:Domain": { id: "domainName" },
      "opensearch/domain:Domain": { id: "domainName" },
    },
  }),
];

async function describe(aws: Scope, found: Sdk.DomainInfo[]): Promise<Domain[]> {
  const DomainNames = found.map(({ DomainName }) => required(DomainName, "the name of a domain"));
  const together = async (): Promise<Domain[]> => {
    const output = await aws.call(es, "DescribeElasticsearchDomains", { DomainNames });
    return required(output.DomainStatusList, "the domains");
  };
  const singly = async (): Promise<Domain[]> =>
    (await Promise.all(DomainNames.map((name) => describeOne(aws, name)))).flat();
  return withFallback(aws, ONE_BY_ONE, together, singly).catch((error: unknown) => {
    if (hasFault(error, "stopped")) throw error;
    return DomainNames.map((DomainName) => ({ DomainName, unread: messageOf(error) }));
  });
}

async function describeOne(aws: Scope, DomainName: string): Promise<Domain[]> {
  try {
    const { DomainStatus } = await aws.call(es, "DescribeElasticsearchDomain", { DomainName });
    return [required(DomainStatus, "the domain")];
  } catch (error) {
    if (hasFault(error, "gone")) return [];
    throw error;
  }
}

/** A bad tag and a vanished domain have the same code. */
async function goneOrRefused(aws: Scope, { id }: Target, error: unknown): Promise<unknown> {
  if (!hasCode(error, "ValidationException") || error.fault !== "refused") return error;
  const listed = await collect(names.pages(aws)).catch(() => [{ DomainName: id }]);
  const isListed = listed.some(({ DomainName }) => DomainName === id);
  return isListed ? error : new AwsError("gone", error.message, error.details);
}
