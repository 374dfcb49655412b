// `npm run endpoints` runs this, and Prettier then formats the result. It reads AWS's published
// endpoint data from the copies of botocore and cfn-lint that moto brings.
import { execFileSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { dependencies, devDependencies } from "../package.json";
import { motoPython } from "./tools";

interface Partition {
  regions: Record<string, unknown>;
  services: Record<
    string,
    { endpoints: Record<string, unknown>; isRegionalized?: boolean } | undefined
  >;
}

const PARTITIONS = /^aws(-cn|-us-gov|-eusc)?$/;
const PACKAGES = { ...dependencies, ...devDependencies };

/** botocore's data leaves these services out. CloudFormation has each type only where its service is. */
const TYPES: Record<string, string> = {
  BEDROCK_AGENT: "AWS::Bedrock::Agent",
  BEDROCK_AGENTCORE_CONTROL: "AWS::BedrockAgentCore::Runtime",
  DOCDB_ELASTIC: "AWS::DocDBElastic::Cluster",
  DSQL: "AWS::DSQL::Cluster",
  S3TABLES: "AWS::S3Tables::TableBucket",
  S3VECTORS: "AWS::S3Vectors::VectorBucket",
  TIMESTREAM_INFLUXDB: "AWS::Timestream::InfluxDBInstance",
};

/** The services whose clients the project has, each with its name in the endpoint data. */
function servicesIn(data: string): { id: string; prefix: string }[] {
  const folders = readdirSync(data, { withFileTypes: true }).filter((entry) => entry.isDirectory());
  return folders.flatMap(({ name }) => {
    const latest = readdirSync(join(data, name)).sort().at(-1) ?? "";
    const model = gunzipSync(readFileSync(join(data, name, latest, "service-2.json.gz")));
    const { metadata } = JSON.parse(model.toString()) as {
      metadata: { serviceId: string; endpointPrefix: string };
    };
    const words = metadata.serviceId.split(/[ -]/);
    if (!(`@aws-sdk/client-${words.join("-").toLowerCase()}` in PACKAGES)) return [];
    return { id: words.join("_").toUpperCase(), prefix: metadata.endpointPrefix };
  });
}

/** Undefined for a service that the data does not cover: its silence then says nothing. */
function regionsWithout(prefix: string, partitions: readonly Partition[]): string[] | undefined {
  const offers = ({ services }: Partition, region: string): boolean =>
    services[prefix]?.isRegionalized === false || region in (services[prefix]?.endpoints ?? {});
  const all = partitions.flatMap((partition) =>
    Object.keys(partition.regions).map((region) => ({ region, has: offers(partition, region) })),
  );
  if (!all.some(({ has }) => has)) return undefined;
  return all.flatMap(({ region, has }) => (has ? [] : region));
}

function regionsWithoutType(type: string, regions: readonly string[], lists: string): string[] {
  return regions.filter((region) => {
    const file = join(lists, `${region}.json`);
    return !(existsSync(file) && type in (JSON.parse(readFileSync(file, "utf8")) as object));
  });
}

async function main(): Promise<void> {
  const script = "import botocore; print(botocore.__version__); print(botocore.__path__[0])";
  const printed = execFileSync(await motoPython(), ["-c", script], { encoding: "utf8" });
  const [version = "", folder = ""] = printed.split("\n");
  const data = join(folder, "data");
  const published = JSON.parse(readFileSync(join(data, "endpoints.json"), "utf8")) as {
    partitions: (Partition & { partition: string })[];
  };
  const partitions = published.partitions.filter(({ partition }) => PARTITIONS.test(partition));
  const regions = partitions.flatMap((partition) => Object.keys(partition.regions));
  const lists = join(folder, "../cfnlint/data/schemas/providers");
  const absent = [
    ...servicesIn(data).map(({ id, prefix }) => ({
      id,
      without: regionsWithout(prefix, partitions),
    })),
    ...Object.entries(TYPES).map(([id, type]) => ({
      id,
      without: regionsWithoutType(type, regions, lists),
    })),
  ]
    .filter(({ without }) => without)
    .sort((a, b) => (a.id < b.id ? -1 : 1))
    .map(({ id, without }) => [id, without?.join(" ")]);
  writeFileSync(
    join(__dirname, "../src/aws/calls/endpoint-data.ts"),
    `// Written by scripts/write-endpoints.ts from AWS's endpoint data in botocore ${version}, and
// CloudFormation's regional lists of types. Do not edit.

export const KNOWN_REGIONS = ${JSON.stringify(regions.join(" "))};

/** By \`Service.endpointId\`: the known regions in which the data lists no endpoint. */
export const REGIONS_WITHOUT: Readonly<Record<string, string>> = ${JSON.stringify(Object.fromEntries(absent))};
`,
  );
}

void main();
