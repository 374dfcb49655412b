import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { inspect } from "node:util";
import { JsonShapeDeserializer2, XmlShapeDeserializer } from "@aws-sdk/core/protocols";
import { NormalizedSchema } from "@smithy/core/schema";
import { NodeHttpHandler } from "@smithy/node-http-handler";
import fc from "fast-check";
import { speedUpReplies } from "../../../src/aws/calls/replies";
import { KIND_NAMES, kindNamed } from "../../../src/kinds";
import { valueAt } from "../../../src/kinds/machinery/paths";
import { fill } from "../../../src/kinds/machinery/request";
import { useAccount } from "../../support/account";
import { codecOf } from "../../support/fake-aws/derived/codec";
import {
  callsOf,
  operationOf,
  sdkOf,
  type Request,
} from "../../support/fake-aws/derived/declarations";

const bySdk = [
  jest.spyOn(XmlShapeDeserializer.prototype, "read"),
  jest.spyOn(JsonShapeDeserializer2.prototype, "read"),
];
const timesReadBySdk = () => bySdk.flatMap((spy) => spy.mock.calls).length;

let body: string | Buffer = "";
const server = createServer((request, response) =>
  request.resume().on("end", () => response.end(body)),
);
beforeAll(() => once(server.listen(0, "127.0.0.1"), "listening"));
afterAll(() => server.close().closeAllConnections());

/** Unlike `toEqual`, this takes two invalid dates for equal. */
const textOf = (output: object) => inspect(output, { depth: Infinity, sorted: true });

const VALUES = new Proxy({}, { get: () => "111122223333" });

/** Gives a function that has one reply read by a plain client and by one that is sped up. */
function comparing({ service, call, input }: Pick<Request, "service" | "call" | "input">) {
  const sdk = sdkOf(service);
  const endpoint = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  const options = {
    region: "us-east-1",
    endpoint,
    maxAttempts: 1,
    requestHandler: new NodeHttpHandler(),
    ...service.clientOptions?.(endpoint),
  };
  const [plain, quick] = [0, 1].map(() => new sdk[service.client]({ ...options }));
  speedUpReplies(quick);
  const outcomeOf = (client) =>
    client.send(new sdk[`${call}Command`](fill(input, [VALUES]))).then(
      ({ $metadata, ...output }) => output,
      ({ message }) => ({ error: message }),
    );
  return async (reply: string | Buffer) => {
    body = reply;
    const expected = await outcomeOf(plain);
    bySdk.forEach((spy) => spy.mockClear());
    const output = await outcomeOf(quick);
    expect(textOf(output)).toBe(textOf(expected));
    return { output, isQuick: timesReadBySdk() === 0 };
  };
}

/** A value with every member that the quick readers know. Each structure is filled in once. */
function sampleOf(schema: NormalizedSchema, seen = new Set()): unknown {
  if (schema.isStringSchema()) return schema.getMergedTraits().mediaType ? undefined : " 0<é😀&";
  if (schema.isNumericSchema()) return 12;
  if (schema.isBooleanSchema()) return true;
  if (schema.isTimestampSchema()) return new Date(1_700_000_000_000);
  if (schema.isListSchema())
    return [0, 1].flatMap(() => sampleOf(schema.getValueSchema(), seen) ?? []);
  if (!schema.isStructSchema() || schema.isUnionSchema()) return undefined;
  if (seen.has(schema.getSchema())) return {};
  seen.add(schema.getSchema());
  return Object.fromEntries(
    Array.from(schema.structIterator(), ([name, member]) => [name, sampleOf(member, seen)]),
  );
}

const READS = new Map(
  KIND_NAMES.flatMap(callsOf)
    .filter((request) => request.path !== undefined && operationOf(request))
    .map((request) => [`${request.service.names[0]} ${request.call}`, request]),
);

test.each([...READS])("a full reply to %s is read as the SDK reads it", async (_, request) => {
  const sample = sampleOf(NormalizedSchema.of(operationOf(request)![5]));
  const { output, isQuick } = await comparing(request)(
    codecOf(request.service).encode(request.call, sample as object, "id").body,
  );
  expect(output).not.toHaveProperty("error");
  expect(isQuick).toBe(true);
});

const readOf = (kind: string, call: string) => callsOf(kind).find((it) => it.call === call)!;

const INSTANCES = `<?xml version="1.0" encoding="UTF-8"?>
<DescribeInstancesResponse xmlns="http://ec2.amazonaws.com/doc/2016-11-15/">
  <reservationSet><item><ownerId>012</ownerId><groupSet/><instancesSet>
    <item>
      <instanceId>i-1</instanceId><amiLaunchIndex>0</amiLaunchIndex><ebsOptimized>false</ebsOptimized>
      <launchTime>2024-02-29T10:00:59.000Z</launchTime><later><item><key>x</key></item></later>
      <tagSet><item><key>team</key><value> R&amp;D é </value></item><item><key>env</key><value/></item></tagSet>
    </item>
  </instancesSet></item></reservationSet>
</DescribeInstancesResponse>`;
const DATABASES = `<R><DescribeDBInstancesResult><DBInstances><DBInstance><TagList><Tag><Key>a</Key><Value></Value></Tag></TagList></DBInstance></DBInstances><Marker>m</Marker></DescribeDBInstancesResult><ResponseMetadata><RequestId>1</RequestId></ResponseMetadata></R>`;
const BUCKET_TAGS = `<Tagging><TagSet><Tag><Key>a</Key><Value>1</Value></Tag><Tag><Key>b</Key><Value>2</Value></Tag></TagSet></Tagging>`;
const DISTRIBUTION_TAGS = `<Tags><Items><Tag><Key>a</Key><Value>1</Value></Tag></Items></Tags>`;
const INDEX = `{"PaginationToken":"","later":{"a":[1]},"ResourceTagMappingList":[{"ResourceARN":"a","ComplianceDetails":{"ComplianceStatus":true},"Tags":[{"Key":"a","Value":"1"},{"Key":"b"}]}]}`;

const XML_PIECES = [
  ...[
    " ",
    "\n",
    "\r\n",
    "\t",
    "x",
    "9",
    "\u00a0",
    "\ufeff",
    "😀",
    "<",
    ">",
    "/",
    "&",
    "&lt;",
    "&#65;",
    "&#x41;",
  ],
  ...[
    "&amp;lt;",
    "&nbsp;",
    "<!-- a -->",
    "<![CDATA[<a>]]>",
    "<?a?>",
    ' a="b"',
    "<a/>",
    "<a>1</a>",
    "</a>",
  ],
  ...["<item/>", "<Tag />", "<key>k</key>", "<Key>k</Key>", "<tagSet>\n</tagSet>", "<TagSet/>"],
];
const JSON_PIECES = [
  " ",
  "é",
  "1",
  "null,",
  "[],",
  '"a",',
  '"Value":null,',
  '"Tags":{},',
  '"__type":"a",',
  '"__proto__":{"Key":"a"},',
];

/** The reply with a few pieces put in or cut out, mostly between its tokens. */
function variantsOf(reply: string, pieces: string[]) {
  const joints = Array.from(reply.matchAll(/(?<=[>{[,])|(?=<)/g), ({ index }) => index);
  const place = fc.oneof(
    fc.constantFrom(...joints),
    fc.constantFrom(...joints),
    fc.nat(reply.length),
  );
  const edit = fc.tuple(
    place,
    fc.constantFrom("", ...pieces),
    fc.constantFrom(0, 0, 0, 0, 1, 9, 999),
  );
  return fc
    .array(edit, { minLength: 1, maxLength: 2 })
    .map((edits) =>
      edits
        .sort(([a], [b]) => b - a)
        .reduce(
          (text, [at, piece, cut]) => text.slice(0, at) + piece + text.slice(at + cut),
          reply,
        ),
    );
}

test.each([
  [
    "ec2-instances",
    "DescribeInstances",
    INSTANCES,
    "Reservations.Instances.Tags.Value",
    [" R&D é ", ""],
  ],
  ["rds-instances", "DescribeDBInstances", DATABASES, "DBInstances.TagList.Value", [""]],
  ["s3-buckets", "GetBucketTagging", BUCKET_TAGS, "TagSet.Value", ["1", "2"]],
  ["cloudfront-distributions", "ListTagsForResource", DISTRIBUTION_TAGS, "Tags.Items.Value", ["1"]],
  ["indexed:ec2", "GetResources", INDEX, "ResourceTagMappingList.Tags.Value", ["1"]],
])(
  "an odd or broken reply for %s ends as it does in the SDK",
  async (kind, call, reply, path, values) => {
    const isJson = reply === INDEX;
    const compare = comparing(
      isJson ? { service: kindNamed(kind).service, call, input: {} } : readOf(kind, call),
    );
    const { output, isQuick } = await compare(reply);
    expect([valueAt(output, path), isQuick]).toEqual([values, true]);

    await fc.assert(
      fc.asyncProperty(variantsOf(reply, isJson ? JSON_PIECES : XML_PIECES), async (variant) => {
        await compare(variant);
      }),
      { seed: 1, numRuns: 200 },
    );
  },
);

describe("in a plan", () => {
  const account = useAccount();

  test("no reply of the usual kinds is left to the SDK", async () => {
    const kinds = ["ec2-instances", "cloudwatch-groups", "s3-buckets", "elasticsearch"];
    for (const kind of kinds) account.addMany(kind, 12, { team: "a" });
    bySdk.forEach((spy) => spy.mockClear());
    const plan = await account.plan({ kinds });
    expect([plan.resources.length, timesReadBySdk()]).toEqual([48, 0]);
  });
});
