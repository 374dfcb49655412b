/** What AWS's errors mean to a scan, each read by the service's real client. */
import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { NormalizedSchema } from "@smithy/core/schema";
import { readFailure } from "../../src/aws/calls/failure";
import { operationOf } from "../../src/aws/calls/operation";
import type { Service } from "../../src/aws/calls/service";
import { withConnection } from "../../src/aws/identity/connect";
import { KIND_NAMES, kindNamed } from "../../src/kinds";
import { fill } from "../../src/kinds/machinery/request";
import { listAll } from "../../src/scan/listing";
import type { FakeAws } from "../support/fake-aws";
import { codecOf } from "../support/fake-aws/derived/codec";
import { callsOf, sdkOf, specOf } from "../support/fake-aws/derived/declarations";
import { addSample } from "../support/fake-aws/derived/samples";
import { makeOrdinary, MISSING_HOSTS } from "../support/fake-aws/ordinary-account";
import { Refusal, type Reply } from "../support/fake-aws/service";
import { inScope, NEEDS_ENV, policy, useFake } from "./harness";

let aws: FakeAws;
useFake((started) => (aws = started));

let reply: Reply;
const server = createServer((request, response) =>
  request.resume().on("end", () => response.writeHead(reply.status, reply.headers).end(reply.body)),
);
const serverUrl = () => `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
beforeAll(() => once(server.listen(0, "127.0.0.1"), "listening"));
afterAll(() => server.close().closeAllConnections());

const retry = { maxBackoff: "1ms" };
const planOf = async (kind: string, regions = ["us-east-1"], mapping: object = NEEDS_ENV) =>
  policy([kind, "sqs-queues"], mapping, { regions, settings: { retry } }).plan();

describe("every pattern of a declaration", () => {
  const MEANINGS = {
    ...{ gone: "gone", busy: "busy", contended: "contended", final: "refused" },
    ...{ throttled: "throttled", transient: "transient" },
  };

  /** Model-written replies for the patterns that no error of the SDK's models matches by its name. */
  const SAMPLES: Record<string, string[]> = {
    "athena gone": ["InvalidRequestException: WorkGroup reports is not found."],
    "autoscaling gone": ["ValidationError: AutoScalingGroup name not found - web"],
    "batch gone": ["ClientException: arn:aws:batch:us-east-1:1:job-queue/q does not exist"],
    "datasync gone": ["InvalidRequestException: Task task-0a1b is not found."],
    "directconnect gone": ["DirectConnectClientException: Could not find a connection with ID a"],
    "dynamodb contended": [
      "LimitExceededException: Subscriber limit exceeded: Table tags are being updated",
    ],
    "ec2 gone": ["InvalidVolume.NotFound: No such volume", "NatGatewayNotFound: No such gateway"],
    "ecs gone": ["InvalidParameterException: The specified task is stopped."],
    "elasticbeanstalk busy": [
      "InvalidParameterValue: Environment web is in an invalid state for this operation. Must be Ready.",
    ],
    "emr gone": ["InvalidRequestException: Cluster id 'j-1' is not valid."],
    "es gone": ["ValidationException: Invalid ARN. Domain not found."],
    "guardduty gone": [
      "BadRequestException: The request is rejected because the input detectorId is not owned by the current account.",
    ],
    "s3 contended": ["OperationAborted: A conflicting conditional operation is in progress."],
    "s3control contended": [
      "OperationAborted: A conflicting conditional operation is in progress.",
    ],
    "s3control gone": ["NoSuchResource: The specified resource doesn't exist."],
    "sagemaker gone": ['ValidationException: Could not find endpoint "web".'],
    "secretsmanager gone": [
      "InvalidRequestException: You can't perform this operation on the secret because it was marked for deletion.",
    ],
    "storagegateway gone": ["InvalidGatewayRequestException: The specified gateway was not found."],
  };

  const requests = new Map(KIND_NAMES.flatMap(callsOf).map((it) => [it.service, it]));
  const patterns = [...requests.keys()].flatMap((service) =>
    Object.keys(MEANINGS)
      .filter((field) => service[field])
      .map((field) => [`${service.names[0]} ${field}`, service, field] as const),
  );

  /** The errors of the service's model that the pattern names, as they go over the wire. */
  function modelled(service: Service, pattern: RegExp) {
    const sdk = sdkOf(service);
    return Object.keys(sdk)
      .filter((name) => "$fault" in (errorNamed(sdk, name) ?? {}) && pattern.test(`${name}: `))
      .map((name) => {
        const traits: any =
          sdk[`${name}$`] && NormalizedSchema.of(sdk[`${name}$`]).getMergedTraits();
        const isQuery = codecOf(service)
          .encode("", undefined, "")
          .headers["content-type"]?.includes("xml");
        const [code, status] = (isQuery && traits?.awsQueryError) || [name, traits?.httpError];
        return new Refusal([status ?? 400, code], "As modelled");
      });
  }

  function errorNamed(sdk: Record<string, any>, name: string) {
    const isError = Object.getPrototypeOf(sdk[name] ?? {})?.name?.endsWith("ServiceException");
    return isError ? new sdk[name]({ $metadata: {} }) : undefined;
  }

  test.each(patterns)("%s matches its sample replies", async (name, service, field) => {
    const written = (SAMPLES[name] ?? []).map((text) => {
      const [code, ...words] = text.split(": ");
      return new Refusal([400, code], words.join(": "));
    });
    const samples = [...written, ...modelled(service, service[field])];
    const { call, input } = requests.get(service)!;
    const values = { "{id}": "a", "{arn}": "arn:aws:s3:::a", "{account}": aws.accountId };
    const filled = fill(input, [values], [{ "{key}": "a", "{value}": "b" }]);
    const endpoints = { [service.names[0]]: serverUrl() };

    const meanings = await withConnection({ endpoints }, undefined, async (connection) => {
      const found = [];
      for (const sample of samples) {
        reply = { status: sample.status, ...codecOf(service).encodeError(sample, "id") };
        const { send } = operationOf(connection, service, "us-east-1", call);
        const error = await send(filled, new AbortController().signal).catch((it) => it);
        found.push([sample.code, readFailure(error, service, []).meaning]);
      }
      return found;
    });

    expect(samples).not.toEqual([]);
    expect(meanings).toEqual(samples.map(({ code }) => [code, MEANINGS[field]]));
  });

  const CLOSED = {
    "glacier-vaults": {
      code: "NoLongerSupportedException",
      message: "This API is no longer supported for new accounts.",
    },
    "timestream-tables": {
      status: 403,
      code: "AccessDeniedException",
      message: "Only existing Timestream for LiveAnalytics customers can access the service.",
    },
  };

  test.each(KIND_NAMES.filter((name) => specOf(name).noneIf))("%s's noneIf does", async (kind) => {
    aws.inject({ service: kindNamed(kind).service.names[0], error: CLOSED[kind] });

    expect(await planOf(kind, ["us-east-1", "eu-west-1"])).toMatchObject({
      unread: [],
      notices: [expect.stringContaining(`(${CLOSED[kind].code}: ${CLOSED[kind].message})`)],
    });
  });
});

describe("a list that fails", () => {
  const KIND = "bedrock-custom-models";
  const errorOf = (status: number, text: string) => {
    const [code, ...words] = text.split(": ");
    return { status, code, message: words.join(": ") };
  };

  test.each([
    [404, "UnknownOperationException: "],
    [400, "ValidationException: Unknown Operation"],
    [400, "InvalidInputException: Unknown operation ListCustomModels"],
    [400, "InvalidOperationException: Unknown action: ListCustomModels"],
    [400, "InvalidAction: The action ListCustomModels is not valid for this web service"],
    [400, "UnsupportedOperation: The functionality you requested is not available in this region."],
    [400, "UnsupportedOperation: This operation is unsupported."],
    [400, "BadRequestException: Custom models are not supported for region us-east-1"],
    [
      400,
      "InvalidParameterValueException: The feature is not supported in the us-east-1 AWS Region",
    ],
    [400, "InvalidParameterValue: Access Denied to API Version: APIGlobalDatabases"],
    [401, "UnauthorizedException: The API is not available in us-east-1."],
    [
      403,
      "SubscriptionRequiredException: The AWS Access Key Id needs a subscription for the service",
    ],
    [403, "OptInRequired: The AWS Access Key Id needs a subscription for the service"],
  ])("with %i %s is a note", async (status, text) => {
    aws.inject({ service: "bedrock", error: errorOf(status, text) });

    expect(await planOf(KIND)).toMatchObject({
      unread: [],
      notices: [expect.stringMatching(/^Not offered .*: bedrock \(/)],
    });
  });

  test.each<[any, RegExp]>([
    ["denied", /was denied.*Allow it in the role's IAM policy/],
    ["unavailable", /failed \(ServiceUnavailable/],
    [errorOf(503, "ServiceUnavailable: It is not available in this region now"), /failed/],
    [errorOf(401, "OptInRequired: You are not subscribed to this service."), /not subscribed/],
    [errorOf(400, "ValidationException: maxResults is too large"), /too large/],
    [
      errorOf(
        403,
        "AccessDeniedException: Your account is not authorized to invoke this API operation.",
      ),
      /^\S+ failed \(AccessDeniedException: Your account is not authorized to invoke this API operation\.\)$/,
    ],
  ])("with %j stays a failure", async (error, reason) => {
    aws.inject({ service: "bedrock", error });

    expect((await planOf(KIND)).unread).toEqual([
      { kind: KIND, region: "us-east-1", reason: expect.stringMatching(reason) },
    ]);
  });

  test.each([
    ["its second page", KIND, "ListCustomModels"],
    ["its second parent", "eks-node-groups", "ListNodegroups"],
  ])("on %s stays a failure, whatever AWS says", async (_, kind, action) => {
    for (const name of "abcdef") addSample(aws, kind === KIND ? KIND : "eks-clusters", name);
    const error = errorOf(404, "UnknownOperationException: ");
    aws.inject({ action, skip: 1, error, latencyMs: 200 });

    expect((await planOf(kind)).unread).toMatchObject([{ kind }]);
  });

  test.each([
    ["AWS's bare XML is a note", 404, "<UnknownOperationException/>", 0],
    ["a proxy's page stays a failure", 501, "<html><title>Unknown operation</title></html>", 1],
  ])("with %s", async (_, status, body, unread) => {
    reply = { status, headers: {}, body };
    const settings = { retry, endpoints: { bedrock: serverUrl() } };

    const plan = await policy([KIND, "sqs-queues"], NEEDS_ENV, { settings }).plan();

    expect(plan.unread).toHaveLength(unread);
  });

  test.each([
    ["kinesis-video-streams", "ClientLimitExceededException"],
    ["classic-load-balancers", "DependencyThrottle"],
    ["waf-web-acls", "WAFTagOperationException"],
    ["route53-resolver-endpoints", "InternalServiceErrorException"],
  ])("for a moment is retried: %s, %s", async (kind, code) => {
    const fault = aws.inject({
      service: kindNamed(kind).service.names[0],
      times: 2,
      error: { code },
    });

    expect((await planOf(kind)).unread).toEqual([]);
    expect(fault.hits).toBe(2);
  });
});

describe("without a custom endpoint", () => {
  /**
   * Lists a kind as if AWS's own hosts were in use. Its client's resolver leads to the fake, or fails
   * as DNS does for a host that is missing, so that no name is looked up.
   */
  async function listVia(name: string, region: string, isMissing: boolean) {
    const kind = kindNamed(name);
    const { service } = specOf(name).list.requests[0];
    const { clientOptions } = service;
    const endpointProvider = () => {
      if (!isMissing) return { url: new URL(aws.url) };
      const hostname = `${service.iamPrefix}.${region}.amazonaws.com`;
      throw Object.assign(new Error(`getaddrinfo ENOTFOUND`), { code: "ENOTFOUND", hostname });
    };
    Object.assign(service, { clientOptions: () => ({ endpointProvider }) });
    process.env.AWS_ENDPOINT_URL_STS = aws.url;
    process.env.AWS_ENDPOINT_URL = "";
    try {
      return await inScope((scope) => listAll(scope, kind), region);
    } finally {
      Object.assign(service, { clientOptions });
    }
  }

  const kindOf = (prefix: string) =>
    KIND_NAMES.find((it) => kindNamed(it).service.iamPrefix === prefix)!;
  const missing = Object.entries(MISSING_HOSTS).flatMap(([prefix, regions]) =>
    regions.map((region) => [kindOf(prefix), region]),
  );

  test.each(missing)("%s has no host in %s, which is no failure", async (kind, region) => {
    expect(await listVia(kind, region, true)).toEqual({ listed: [], notOffered: {} });
  });

  test.each(["s3-directory-buckets", "dsql-clusters", "timestream-tables"])(
    "%s without a host in us-east-1 is an outage",
    async (kind) => {
      expect(await listVia(kind, "us-east-1", true)).toEqual({
        listed: [],
        incomplete: expect.stringContaining("ENOTFOUND"),
      });
    },
  );

  test("Timestream's refusal is read through the SDK's endpoint discovery", async () => {
    makeOrdinary(aws);

    expect((await listVia("timestream-tables", "us-east-1", false)).notOffered).toEqual({
      toAccount: expect.stringContaining("Only existing Timestream"),
    });
    expect(aws.callCounts({ service: "timestreamwrite" })).toEqual({
      "timestreamwrite:DescribeEndpoints": 1,
    });
  });
});
