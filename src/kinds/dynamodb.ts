import { arnIn, arnPattern } from "./machinery/arn";
import { collect, defineKind, oneByOne } from "./machinery/define-kind";
import { DYNAMODB } from "./machinery/services";
import { fromPairs, toPairs } from "./machinery/tag-shapes";

export const dynamodbTables = defineKind({
  name: "dynamodb-tables",
  description: "DynamoDB tables",
  arnPattern: arnPattern("dynamodb", "table/[^/]+$"),
  tagging: {
    service: DYNAMODB,
    iam: { read: ["ListTagsOfResource"], write: ["TagResource", "UntagResource"] },
    ...oneByOne({
      async read(aws, { arn }) {
        const pages = aws.pages(
          DYNAMODB,
          "ListTagsOfResource",
          { ResourceArn: arn },
          "NextToken",
          (page) => page.NextToken,
        );
        return fromPairs(await collect(pages, (page) => page.Tags));
      },
      tag: (aws, { arn }, tags) =>
        aws.call(DYNAMODB, "TagResource", { ResourceArn: arn, Tags: toPairs(tags) }),
      untag: (aws, { arn }, TagKeys) =>
        aws.call(DYNAMODB, "UntagResource", { ResourceArn: arn, TagKeys }),
    }),
  },
  listActions: ["ListTables"],
  pages: (aws) =>
    aws.pages(
      DYNAMODB,
      "ListTables",
      { Limit: 100 },
      "ExclusiveStartTableName",
      (page) => page.LastEvaluatedTableName,
    ),
  items: (page) => page.TableNames?.map((TableName) => ({ TableName })),
  keyElements: ["TableName"],
  identify: ({ TableName: id }, aws) => ({ id, arn: arnIn(aws, "dynamodb", `table/${id}`) }),
});
