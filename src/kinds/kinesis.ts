import { arnIn, arnPattern } from "./machinery/arn";
import { collect, defineKind, oneByOne } from "./machinery/define-kind";
import { KINESIS } from "./machinery/services";
import { fromPairs, required, toRecord } from "./machinery/tag-shapes";

export const kinesisStreams = defineKind({
  name: "kinesis-streams",
  description: "Kinesis data streams",
  arnPattern: arnPattern("kinesis", "stream/[^/]+$"),
  tagging: {
    service: KINESIS,
    iam: { read: ["ListTagsForStream"], write: ["AddTagsToStream", "RemoveTagsFromStream"] },
    ...oneByOne({
      async read(aws, { id }) {
        const pages = aws.pages(
          KINESIS,
          "ListTagsForStream",
          { StreamName: id, Limit: 50 },
          "ExclusiveStartTagKey",
          (page) =>
            page.HasMoreTags ? required(page.Tags?.at(-1)?.Key, "a tag to go on from") : undefined,
        );
        return fromPairs(await collect(pages, (page) => page.Tags));
      },
      tag: (aws, { id }, tags) =>
        aws.call(KINESIS, "AddTagsToStream", { StreamName: id, Tags: toRecord(tags) }),
      untag: (aws, { id }, TagKeys) =>
        aws.call(KINESIS, "RemoveTagsFromStream", { StreamName: id, TagKeys }),
    }),
  },
  listActions: ["ListStreams"],
  pages: (aws) =>
    aws.pages(KINESIS, "ListStreams", { Limit: 100 }, "ExclusiveStartStreamName", (page) =>
      page.HasMoreStreams
        ? required(page.StreamNames?.at(-1), "a stream to go on from")
        : undefined,
    ),
  items: (page) => page.StreamNames?.map((StreamName) => ({ StreamName })),
  keyElements: ["StreamName"],
  identify: ({ StreamName: id }, aws) => ({ id, arn: arnIn(aws, "kinesis", `stream/${id}`) }),
});
