// Stands in for the AWS provider, which is a large download. It calls no AWS: a resource's outputs
// are its inputs and a generated id, so a test reads in the stack's state what would have been born.
const { createHash } = require("node:crypto");
const { provider } = require("@pulumi/pulumi");

void provider.main(
  {
    version: require("@pulumi/aws/package.json").version,
    async create(urn, inputs) {
      const id = `${urn.split("::").at(-1)}-${createHash("sha256").update(urn).digest("hex").slice(0, 7)}`;
      const isBucket = urn.includes("aws:s3/bucket:Bucket::") && typeof inputs.bucket === "string";
      const arn = isBucket ? `arn:aws:s3:::${inputs.bucket}` : `arn:aws:stand-in:::${id}`;
      return { id, outs: { ...inputs, arn } };
    },
    update: async (id, urn, olds, news) => ({ outs: { ...news, arn: olds.arn } }),
  },
  process.argv.slice(2),
);
