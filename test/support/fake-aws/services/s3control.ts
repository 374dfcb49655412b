import { restXml } from "../protocols/rest";
import { many, pairsOf, Refusal, tagList, type Service } from "../service";
import { S3_ERRORS } from "./s3";
import { tagActions } from "./tag-actions";

const PATH = "/v20180820/tags/{ResourceArn+}";

const { read, tag, untag } = tagActions("ResourceArn", (cx, arn) => {
  if (cx.serving.request.headers["x-amz-account-id"] !== cx.account) {
    throw new Refusal([403, "AccessDenied"], "Access Denied");
  }
  const bucket = arn.startsWith("arn:") && cx.find("s3-buckets", arn);
  if (!bucket) throw new Refusal([404, "NoSuchResource"], "The specified resource doesn't exist.");
  return bucket;
});

export const s3control: Service = {
  name: "s3control",
  signingName: "s3",
  claims: (request) => request.path.startsWith("/v20180820/"),
  protocol: restXml,
  errors: S3_ERRORS,
  actions: {
    ListTagsForResource: read(
      ({ tags }) => ({ ListTagsForResourceResult: { Tags: { Tag: tagList(tags) } } }),
      { route: `GET ${PATH}` },
    ),
    TagResource: tag((input) => pairsOf(input.Tags?.Tag), { route: `POST ${PATH}`, status: 204 }),
    UntagResource: untag((input) => many(input.tagKeys), { route: `DELETE ${PATH}`, status: 204 }),
  },
};
